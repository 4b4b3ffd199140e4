package main

import (
	"bytes"
	"context"
	"io"
	"iter"
	"math"
	"os"

	"golang.org/x/term"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/golden"
)

// A goldenFile can be read any number of times, and at the same time.
type goldenFile struct {
	name  string
	data  io.ReaderAt
	close func()
}

// openGolden opens a file, or standard input for "-". A pipe is held in memory.
func (a *app) openGolden(ctx context.Context, name string) (*goldenFile, error) {
	r := a.stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		closeFile := func() { _ = file.Close() }
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return &goldenFile{name, file, closeFile}, nil
		}
		defer closeFile()
		r = file
	}
	limits := exact.LimitsFrom(ctx)
	data, err := io.ReadAll(io.LimitReader(r, limits.Data+1))
	if err == nil && int64(len(data)) > limits.Data {
		err = limits.Exceeded(exact.LimitData, "what comes through a pipe")
	}
	return &goldenFile{name, bytes.NewReader(data), func() {}}, inFile(name, err)
}

func (f *goldenFile) reader() io.Reader { return io.NewSectionReader(f.data, 0, math.MaxInt64) }

// looksLikeJSON reports whether the file starts with a brace, in any encoding of Unicode.
func (f *goldenFile) looksLikeJSON() bool {
	start := make([]byte, 8)
	n, _ := f.data.ReadAt(start, 0)
	return bytes.IndexByte(start[:n], '{') >= 0
}

// vectors reads the file from its start. Every error names the file.
func (f *goldenFile) vectors(ctx context.Context) (*golden.Vectors, error) {
	v, err := golden.Read(ctx, f.reader())
	if err != nil {
		return nil, inFile(f.name, err)
	}
	rows := v.Rows
	v.Rows = func(yield func(golden.Row, error) bool) {
		rows(func(row golden.Row, err error) bool { return yield(row, inFile(f.name, err)) })
	}
	return v, nil
}

// observed returns the same rows, and calls see with each on its way.
func observed(rows iter.Seq2[golden.Row, error], see func(golden.Row)) iter.Seq2[golden.Row, error] {
	return func(yield func(golden.Row, error) bool) {
		rows(func(row golden.Row, err error) bool {
			if err == nil {
				see(row)
			}
			return yield(row, err)
		})
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// showProgress makes the rows of v move the progress bar, and returns a function that removes it.
func (a *app) showProgress(v *golden.Vectors) (finish func()) {
	update, finish := a.progress("rows")
	var done int64
	v.Rows = observed(v.Rows, func(golden.Row) {
		done++
		update(done, v.Len())
	})
	return finish
}
