package golden_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/golden"
	"github.com/exactcheck/exactcheck/golden/internal/shipped"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

const regenerate = "run go generate ./golden"

func TestShippedVectorsCoverTheCatalogueAndAreRight(t *testing.T) {
	formulas := shipped.Formulas()
	files, err := filepath.Glob("vectors/*.jsonl")
	require.NoError(t, err)
	assert.Equal(t, len(formulas), len(files), regenerate)
	var size int64
	for name, text := range formulas {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join("vectors", name)
			info, err := os.Stat(path)
			require.NoError(t, err, regenerate)
			size += info.Size()

			f, err := catalog.Library().Parse(t.Context(), text)
			require.NoError(t, err)
			v := read(t, contents(t, path))
			require.Equal(t, f.Standalone(), v.Source, regenerate)
			result, err := golden.Verify(t.Context(), v, 0)
			require.NoError(t, err)
			assert.Equal(t, &golden.Verification{Confirmed: v.Total}, result)
			assert.NotContains(t, contents(t, path), `"status":`, "every default point should have a value")
		})
	}
	assert.Less(t, size, int64(2e6))
}

func TestDefaultSetsAreTheShippedOnes(t *testing.T) {
	for _, name := range []string{"kofn", "truncexp_sf", "stirling2"} {
		assert.Equal(t, contents(t, "vectors/"+name+".jsonl"), textOf(t, generate(t, name, golden.Options{Seed: 1})), regenerate)
	}
}
