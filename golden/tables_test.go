package golden_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"go/format"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/golden"
)

// hostile would end a string or a comment in any of the languages, were it not escaped.
const hostile = "\"\"\" ''' */ ` ??/ \\\n#error no\n\x00 é 😀 \u2028 %s \\"

// awkward returns vectors with zeros of both signs, subnormals, infinities and a marked row.
func awkward(t *testing.T, format exact.Format) *golden.Vectors {
	v := generate(t, "s*2^status/3 + 0/s", golden.Options{Format: format, Exact: true}, "s=-1,0,1", "status=-2000,-1060,-140,1,2000")
	v.Source = hostile
	return v
}

// Each program prints the header, and then for each row the bits of its second input
// and of its result as float64s, and its strings.
var readers = map[golden.Syntax]struct {
	table, file, program string
	commands             [][]string
}{
	golden.Go: {"table.go", "main.go", `package main
import ("fmt"; "math")
func main() {
	fmt.Println(GoldenHeader)
	for _, r := range Golden {
		result := math.Float64bits(float64(r.Result))
		if r.Result != r.Result { result = 1 }
		fmt.Printf("%x %x %s %s %s\n", math.Float64bits(float64(r.Inputs[1])), result, r.Decimal, r.Status, r.Exact)
	}
}`, [][]string{{"go", "run", "main.go", "table.go"}}},
	golden.C: {"table.h", "main.c", `#include <stdio.h>
#include <string.h>
#include "table.h"
#include "table.h"
static unsigned long long bits(double x) { unsigned long long b; memcpy(&b, &x, 8); return x != x ? 1 : b; }
int main(void) {
	puts(golden_header);
	for (const struct golden_row *r = golden_rows; r < golden_rows + golden_count; r++)
		printf("%llx %llx %s %s %s\n", bits(r->inputs[1]), bits(r->result), r->decimal, r->status, r->exact);
}`, [][]string{{"gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "main.c", "-o", "main"}, {"./main"}}},
	golden.Python: {"table.py", "main.py", `import json, struct, table
bits = lambda x: 1 if x != x else struct.unpack("Q", struct.pack("d", x))[0]
print(json.dumps(table.HEADER))
for r in table.ROWS:
    print("%x %x" % (bits(r.inputs[1]), bits(r.result)), r.decimal, r.status, r.exact)
`, [][]string{{"python3", "-W", "error", "main.py"}}},
}

func TestSourceTablesCompileAndHoldTheSameBits(t *testing.T) {
	for syntax, reader := range readers {
		for _, float := range []exact.Format{exact.Binary64, exact.Binary32} {
			t.Run(fmt.Sprint(syntax, "/", float), func(t *testing.T) {
				t.Parallel()
				if _, err := exec.LookPath(reader.commands[0][0]); err != nil {
					t.Skip("this needs ", reader.commands[0][0])
				}
				v, dir := awkward(t, float), t.TempDir()
				var table, want strings.Builder
				_, err := v.Write(&table, golden.WriteOptions{Syntax: syntax, Package: "main"})
				require.NoError(t, err)
				require.NoError(t, os.WriteFile(filepath.Join(dir, reader.table), []byte(table.String()), 0o600))
				require.NoError(t, os.WriteFile(filepath.Join(dir, reader.file), []byte(reader.program), 0o600))
				var out []byte
				for _, args := range reader.commands {
					cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
					cmd.Dir = dir
					out, err = cmd.CombinedOutput()
					require.NoError(t, err, "%s", out)
				}
				for row, err := range v.Rows {
					require.NoError(t, err)
					result := math.Float64bits(row.Result)
					if row.Status != golden.OK {
						result = 1
					}
					fmt.Fprintf(&want, "%x %x %s %s %s\n", math.Float64bits(row.Inputs[1]), result, row.Decimal, row.Status, row.Exact)
				}
				first, rows, _ := strings.Cut(strings.ReplaceAll(string(out), "\r", ""), "\n")
				var header struct{ Source string }
				require.NoError(t, json.Unmarshal([]byte(first), &header))
				assert.Equal(t, hostile, header.Source)
				assert.Equal(t, want.String(), rows)
			})
		}
	}
}

func TestGoTableIsFormatted(t *testing.T) {
	var table strings.Builder
	_, err := awkward(t, exact.Binary64).Write(&table, golden.WriteOptions{Syntax: golden.Go})
	require.NoError(t, err)
	formatted, err := format.Source([]byte(table.String()))
	require.NoError(t, err)
	assert.Equal(t, string(formatted), table.String())
}

func TestNamesMustBeIdentifiers(t *testing.T) {
	for _, opts := range []golden.WriteOptions{
		{Syntax: golden.Go, Name: "a; b"}, {Syntax: golden.Go, Name: "math"}, {Syntax: golden.Go, Package: "func"}, {Syntax: golden.C, Name: "a b"},
	} {
		_, err := awkward(t, exact.Binary64).Write(new(strings.Builder), opts)
		assert.ErrorContains(t, err, "cannot name")
	}
}

func TestCSV(t *testing.T) {
	v := awkward(t, exact.Binary64)
	var table strings.Builder
	_, err := v.Write(&table, golden.WriteOptions{Syntax: golden.CSV})
	require.NoError(t, err)
	records, err := csv.NewReader(strings.NewReader(table.String())).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, []string{"s", "status", "expected", "expected_hex", "true_value", "status_", "exact"}, records[0])
	for row, err := range v.Rows {
		require.NoError(t, err)
		records = records[1:]
		assert.Equal(t, []string{row.Decimal, string(row.Status), row.Exact}, records[0][4:])
		for _, cell := range records[0][2:4] {
			x, _ := strconv.ParseFloat(cell, 64)
			assert.Equal(t, math.Float64bits(row.Result), math.Float64bits(x))
		}
	}
	assert.Len(t, records, 1)
}
