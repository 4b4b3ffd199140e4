package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"hash/crc32"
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
	size, archive, err := checkArchive(ctx, data)
	if err != nil {
		return err
	}
	// With both limits at the true size, excelize writes no temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: size, UnzipXMLSizeLimit: size})
	if err != nil {
		return damagedWorkbook(err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	for _, part := range archive {
		// excelize keeps what it could unpack of a damaged part.
		if unpacked := partBytes(book, part.Name); unpacked != nil && crc32.ChecksumIEEE(unpacked) != part.CRC32 {
			return damagedWorkbook(zip.ErrChecksum)
		}
	}
	parts := slices.DeleteFunc(archive, func(part *zip.File) bool { return !isSheet(part) })
	sheet, err := chooseSheet(ctx, book, opts.Sheet)
	if err != nil {
		return cmp.Or(checkSheets(ctx, parts), err)
	}
	if book.SheetCount > 1 {
		t.notes.say("read the sheet %s", quote(sheet))
	}
	own := partOf(book, sheet)
	if err := checkSheets(ctx, slices.DeleteFunc(slices.Clone(parts), func(part *zip.File) bool { return part.Name == own })); err != nil {
		return err
	}
	if err = plainRows(book, sheet, t.rowAdder(ctx, opts.Skip)); !errors.Is(err, errNotPlain) {
		return err
	}
	if err := checkSheets(ctx, slices.DeleteFunc(parts, func(part *zip.File) bool { return part.Name != own })); err != nil {
		return err
	}
	return generalRows(book, sheet, t.rowAdder(ctx, opts.Skip))
}

func damagedWorkbook(cause error) error {
	return errorAt(0, "save it again as .xlsx or CSV", "the file is not a readable .xlsx workbook (%v)", cause)
}

// checkArchive returns the unpacked size, which archive/zip holds each part to, and the parts.
func checkArchive(ctx context.Context, data []byte) (size int64, parts []*zip.File, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return 0, nil, damagedWorkbook(err)
	}
	limits := exact.LimitsFrom(ctx)
	for _, part := range archive.File {
		if part.UncompressedSize64 > uint64(limits.Data-size) {
			return 0, nil, limits.Exceeded(exact.LimitData, "the unpacked workbook")
		}
		size += int64(part.UncompressedSize64)
	}
	if !slices.ContainsFunc(archive.File, isSheet) {
		return 0, nil, damagedWorkbook(errors.New("it is a zip archive with no worksheet"))
	}
	return size, archive.File, nil
}

func isSheet(part *zip.File) bool {
	return path.Base(path.Dir(part.Name)) == "worksheets" && path.Ext(part.Name) == ".xml"
}

// checkSheets checks that sheets are whole, because excelize takes a fault in their
// XML for the end of the rows.
func checkSheets(ctx context.Context, sheets []*zip.File) error {
	for _, part := range sheets {
		r, err := part.Open()
		if err == nil {
			err = errors.Join(checkXML(ctx, r), r.Close())
		}
		if err != nil {
			return cmp.Or(ctx.Err(), damagedWorkbook(err))
		}
	}
	return nil
}

func checkXML(ctx context.Context, r io.Reader) (err error) {
	for decoder := xml.NewDecoder(cancellable{ctx, r}); err == nil; {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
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

// rowAdder empties the table, and returns a function that adds the rows of a sheet in order.
func (t *Table) rowAdder(ctx context.Context, skip int) func(line int, cells []string) error {
	t.cells, t.blank = grid{}, nil
	size, warned := int64(0), false
	return func(line int, cells []string) error {
		if line <= skip {
			return ctx.Err()
		}
		if len(cells) > 0 && cells[len(cells)-1] == "" && !warned {
			warned = true
			t.notes.warn("row %d has a formula with no stored value, which was read as an empty cell", line)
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
		return ctx.Err()
	}
}

// generalRows visits every row of a sheet, up to the first error.
func generalRows(book *excelize.File, sheet string, visit func(line int, cells []string) error) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return damagedWorkbook(err)
	}
	// A date or a duration is stored as a number of days, and shows only when formatted.
	var shown *excelize.Rows
	if slices.Contains(dateStyles(book), true) {
		if shown, err = book.Rows(sheet); err != nil {
			return damagedWorkbook(err)
		}
	}
	for line := 1; rows.Next(); line++ {
		cells, err := sheetRow(rows, shown)
		if err != nil {
			return damagedWorkbook(err)
		}
		if err := visit(line, cells); err != nil {
			return err
		}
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

// dateStyles reports of each style whether it may show a date or a duration.
func dateStyles(book *excelize.File) (dates []bool) {
	for {
		style, err := book.GetStyle(len(dates))
		if err != nil {
			return dates
		}
		if custom := style.CustomNumFmt; custom != nil {
			dates = append(dates, strings.Trim(*custom, "0#.,") != "" && !strings.EqualFold(*custom, "General"))
		} else {
			dates = append(dates, style.NumFmt >= 14 && (style.NumFmt < 37 || style.NumFmt > 44))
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
	stored := significand(cell)
	if len(stored) <= 17 && significand(strconv.FormatFloat(f, 'e', max(len(stored), 16)-1, 64)) == stored {
		return strconv.FormatFloat(f, 'g', -1, 64)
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
