package table

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/exactcheck/exactcheck/exact"
)

// readWorkbook fills t.cells from the sheet that opts names, or from the only
// visible one that has numbers.
func (t *Table) readWorkbook(ctx context.Context, data []byte, opts Options) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize indexes by numbers that it finds in the file
			err = damagedWorkbook(fmt.Errorf("%v", cause))
		}
	}()
	size, err := checkArchive(ctx, data)
	if err != nil {
		return err
	}
	// With both limits at the true size, excelize writes no temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: size, UnzipXMLSizeLimit: size})
	if err != nil {
		return damagedWorkbook(err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	sheet, err := chooseSheet(ctx, book, opts.Sheet)
	if err != nil {
		return err
	}
	if book.SheetCount > 1 {
		t.notes.say("read the sheet %s", quote(sheet))
	}
	return t.readSheet(ctx, book, sheet, opts.Skip)
}

func damagedWorkbook(cause error) error {
	return errorAt(0, "save it again as .xlsx or CSV", "the file is not a readable .xlsx workbook (%v)", cause)
}

// checkArchive returns the unpacked size, which archive/zip holds each part to.
// It also checks that the sheets are whole, because excelize takes a fault in
// their XML for the end of the rows.
func checkArchive(ctx context.Context, data []byte) (size int64, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return 0, damagedWorkbook(err)
	}
	limits := exact.LimitsFrom(ctx)
	for _, part := range archive.File {
		if part.UncompressedSize64 > uint64(limits.Data-size) {
			return 0, limits.Exceeded(exact.LimitData, "the unpacked workbook")
		}
		size += int64(part.UncompressedSize64)
	}
	sheets := 0
	for _, part := range archive.File {
		if path.Base(path.Dir(part.Name)) == "worksheets" && path.Ext(part.Name) == ".xml" {
			sheets++
			if err := checkXML(ctx, part); ctx.Err() != nil {
				return 0, ctx.Err()
			} else if err != nil {
				return 0, damagedWorkbook(err)
			}
		}
	}
	if sheets == 0 {
		return 0, damagedWorkbook(errors.New("it is a zip archive with no worksheet"))
	}
	return size, nil
}

func checkXML(ctx context.Context, part *zip.File) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	decoder := xml.NewDecoder(cancellable{ctx, r})
	for err == nil {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(err, r.Close())
}

func chooseSheet(ctx context.Context, book *excelize.File, want string) (string, error) {
	all := book.GetSheetList()
	if want != "" {
		if i := slices.IndexFunc(all, func(s string) bool { return strings.EqualFold(s, want) }); i >= 0 {
			return all[i], nil
		}
		if n, err := strconv.Atoi(want); err == nil && 1 <= n && n <= len(all) {
			return all[n-1], nil
		}
		return "", errorAt(0, "", "there is no sheet %s among %s", quote(want), quoteAll(all))
	}
	var filled []string
	for _, sheet := range all {
		visible, _ := book.GetSheetVisible(sheet)
		if rows, err := book.Rows(sheet); err == nil && visible && sheetHasNumber(ctx, rows) {
			filled = append(filled, sheet)
		}
	}
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case len(filled) == 0:
		return "", errorAt(0, "", "no visible sheet of the workbook has numbers")
	case len(filled) > 1:
		return "", errorAt(0, "choose one with --sheet", "the sheets %s all have numbers", quoteAll(filled))
	}
	return filled[0], nil
}

func sheetHasNumber(ctx context.Context, rows *excelize.Rows) bool {
	for ctx.Err() == nil && rows.Next() {
		if cells, err := rows.Columns(excelize.Options{RawCellValue: true}); err != nil || hasNumber(cells) {
			return true
		}
	}
	return false
}

func (t *Table) readSheet(ctx context.Context, book *excelize.File, sheet string, skip int) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return damagedWorkbook(err)
	}
	// A date or a duration is stored as a number of days, and shows only when formatted.
	var shown *excelize.Rows
	if mayHaveDates(book) {
		if shown, err = book.Rows(sheet); err != nil {
			return damagedWorkbook(err)
		}
	}
	size, blankFormula := int64(0), 0
	for line := 1; rows.Next(); line++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		cells, err := sheetRow(rows, shown)
		if err != nil {
			return damagedWorkbook(err)
		}
		if line <= skip {
			continue
		}
		if len(cells) > 0 && cells[len(cells)-1] == "" && blankFormula == 0 {
			blankFormula = line
		}
		for i, cell := range cells {
			cells[i] = clean(cell)
			size += int64(len(cell)) + 1
		}
		// Shared strings and far-flung cells make a table larger than its XML.
		if size > min(t.limits.Data, maxGrid) {
			return t.limits.Exceeded(exact.LimitData, "the sheet")
		}
		if t.cells.add(line, cells); len(trimEmpty(cells)) == 0 {
			t.blank = append(t.blank, uint32(line))
		}
	}
	if blankFormula > 0 {
		t.notes.warn("row %d has a formula with no stored value, which was read as an empty cell", blankFormula)
	}
	if err := rows.Error(); err != nil {
		return damagedWorkbook(err)
	}
	return nil
}

var dateLike = regexp.MustCompile(`\d[:/-][\d\pL]|\pL[ -]\d|\d\.\d+\.\d`)

func sheetRow(rows, shown *excelize.Rows) ([]string, error) {
	cells, err := rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, err
	}
	var formatted []string
	if shown != nil && shown.Next() {
		if formatted, err = shown.Columns(); err != nil {
			return nil, err
		}
	}
	for i, cell := range cells {
		if cells[i] = shortest(cell); i < len(formatted) && dateLike.MatchString(formatted[i]) && !isNumber(formatted[i]) {
			cells[i] = formatted[i]
		}
	}
	return cells, nil
}

func mayHaveDates(book *excelize.File) bool {
	for id := 0; ; id++ {
		style, err := book.GetStyle(id)
		if err != nil {
			return false
		}
		if style.CustomNumFmt != nil || style.NumFmt >= 14 && (style.NumFmt < 37 || style.NumFmt > 44) {
			return true
		}
	}
}

// shortest undoes the padding of a stored number. A workbook holds a float64,
// and Excel writes the one that was typed as 7.1 as 7.0999999999999996.
func shortest(cell string) string {
	if len(cell) < 17 {
		return cell
	}
	f, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cell
	}
	for _, n := range []int{16, 17} {
		if significand(strconv.FormatFloat(f, 'e', n-1, 64)) == significand(cell) {
			return strconv.FormatFloat(f, 'g', -1, 64)
		}
	}
	return cell
}

func significand(number string) string {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return strings.Trim(strings.Replace(mantissa, ".", "", 1), "-0")
}

func quoteAll(texts []string) string {
	const most = 8
	var quoted []string
	for _, s := range texts[:min(len(texts), most)] {
		quoted = append(quoted, quote(s))
	}
	if len(texts) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}
