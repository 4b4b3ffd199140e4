package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

var plainSeeds = []string{
	`<row r="1" spans="1:2"><c r="A1" t="s"><v>0</v></c><c r="C1" t="inlineStr"><is><t>failed</t></is></c></row>`,
	`<row r="2"/><row r="4"><c r="A4" s="0"/><c r="B4"><v>7.0999999999999996</v></c><c r="AB4" t="b"><v>1</v></c></row>`,
	`<row r="1"><c r="A1"><f>1+1</f><v>2</v></c><c r="B1" t="e"><f t="shared" si="0"/><v>#N/A</v></c></row>`,
}

// openedBook returns a workbook that has been saved, with one shared string.
func openedBook(t require.TestingT) *excelize.File {
	book := excelize.NewFile()
	require.NoError(t, book.SetCellStr("Sheet1", "A1", "hours"))
	file, err := book.WriteToBuffer()
	require.NoError(t, err)
	book, err = excelize.OpenReader(file)
	require.NoError(t, err)
	return book
}

// bothReadings gives the book's sheet some rows, and returns those that are not empty by each reader.
func bothReadings(book *excelize.File, rows string) (plain, general string, err error) {
	book.Pkg.Store(partOf(book, "Sheet1"), []byte("<worksheet><sheetData>"+rows+"</sheetData></worksheet>"))
	into := func(text *string) func(int, []string) error {
		return func(line int, cells []string) error {
			if len(cells) > 0 {
				*text += fmt.Sprintf("%d %q\n", line, cells)
			}
			return nil
		}
	}
	if err = plainRows(book, "Sheet1", into(&plain)); err == nil {
		err = generalRows(book, "Sheet1", into(&general))
	}
	return plain, general, err
}

func TestUsualSheetsArePlain(t *testing.T) {
	for _, rows := range plainSeeds {
		plain, _, err := bothReadings(openedBook(t), rows)
		require.NoError(t, err, rows)
		require.NotEmpty(t, plain)
	}
}

func FuzzPlainSheet(f *testing.F) {
	for _, rows := range plainSeeds {
		f.Add(rows)
	}
	book := openedBook(f)
	f.Fuzz(func(t *testing.T, rows string) {
		if checkXML(t.Context(), strings.NewReader(rows)) != nil {
			_, _, _ = bothReadings(book, rows) // only the general reader needs sound XML
			return
		}
		if plain, general, err := bothReadings(book, rows); err == nil {
			require.Equal(t, general, plain)
		} else if !errors.Is(err, errNotPlain) {
			require.ErrorContains(t, err, "not a readable")
		}
	})
}
