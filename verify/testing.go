package verify

import (
	"context"

	"github.com/exactcheck/exactcheck/verify/catalog"
)

// T is the part of a *testing.T that the assertions use.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// AssertClaim fails the test unless a claim is proved or tested, or is refuted and
// says "expect refuted". It returns whether that is so. The claim is written without
// "claim NAME:", and may use the catalogue and definitions of its own.
func AssertClaim(t T, claim string) bool {
	t.Helper()
	ctx := context.Background()
	parsed, err := catalog.Library().ParseClaim(ctx, claim)
	if err != nil {
		t.Errorf("%s: %v", claim, err)
		return false
	}
	result, err := Prove(ctx, parsed, Options{})
	return assertVerdict(t, claim, result, err, parsed.ExpectRefuted())
}

func assertVerdict(t T, subject string, result *Result, err error, expectRefuted bool) bool {
	t.Helper()
	switch {
	case err != nil:
		t.Errorf("%s: %v", subject, err)
	case result.Verdict == Undecided || expectRefuted != (result.Verdict == Refuted):
		t.Errorf("%s: %v", subject, result)
	default:
		return true
	}
	return false
}
