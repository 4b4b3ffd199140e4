package catalog_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/verify"
	"github.com/exactcheck/exactcheck/verify/catalog"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// onlyTested lists the claims that have no proof: equalities of incomplete
// Bessel integrals, and inequalities on a sample of an interval.
var onlyTested = map[string]bool{
	"pretest_mse": true, "pretest_bias_ratio": true,
	"pretest_usual_first_beats_mle": true, "pretest_printed_first_beats_mle": true,
}

func claimsByName() map[string]*formula.Claim {
	claims := map[string]*formula.Claim{}
	for _, claim := range catalog.Library().Claims() {
		claims[claim.Name()] = claim
	}
	return claims
}

func TestClaimsHaveTheirVerdicts(t *testing.T) {
	for name, claim := range claimsByName() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want := verify.Proved
			if claim.ExpectRefuted() {
				want = verify.Refuted
			} else if onlyTested[name] {
				want = verify.Tested
			}
			result, err := verify.Prove(t.Context(), claim, verify.Options{})
			require.NoError(t, err)
			assert.Equal(t, want, result.Verdict, result.Reason)
		})
	}
}

func TestMainTheoremsAreForEverySampleSize(t *testing.T) {
	claims := claimsByName()
	for _, name := range []string{
		"exp_mvue_unbiased", "series_mvue_unbiased", "parallel_mvue_unbiased", "kofn_mvue_unbiased",
		"order_cdf_mvue_unbiased", "order_pdf_mvue_unbiased", "survivors_pmf_unbiased",
		"lieberman_ross_mvue_unbiased", "lieberman_ross_corollary3_density",
		"holla_mvue_unbiased", "trunc_mvue_unbiased", "omer_theorem1_bias", "omer_theorem2_bias",
	} {
		require.Contains(t, claims, name)
		assert.Regexp(t, `for n in \d\.\.inf`, claims[name].String())
	}
}

// A list shows only a comment's first sentence, so that must not pass a false statement off as true.
func TestFalseClaimsSaySo(t *testing.T) {
	label := regexp.MustCompile(`^(Error|Misprint|False): `)
	for name, claim := range claimsByName() {
		assert.Equal(t, claim.ExpectRefuted(), label.MatchString(claim.Doc().Summary()), name)
	}
}

func TestPrintedFormulasNameTheirCorrections(t *testing.T) {
	claims := claimsByName()
	pointer := regexp.MustCompile(`[Ss]ee\s(\w+)\.$`)
	for name, claim := range claims {
		if !strings.HasSuffix(name, "_as_printed") {
			continue
		}
		assert.True(t, claim.ExpectRefuted(), name)
		match := pointer.FindStringSubmatch(strings.TrimSpace(claim.Doc().Prose()))
		require.NotNil(t, match, name)
		require.Contains(t, claims, match[1], name)
		assert.False(t, claims[match[1]].ExpectRefuted(), name)
	}
}
