package golden

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// A Syntax is a way to write vectors. Only [JSONL] can be read back.
type Syntax string

// The syntaxes. The last three are source files that hold a table.
const (
	JSONL  Syntax = "jsonl"
	CSV    Syntax = "csv"
	Go     Syntax = "go"
	C      Syntax = "c"
	Python Syntax = "python"
)

// WriteOptions adjust [Vectors.Write]. The zero value writes a golden file.
type WriteOptions struct {
	Syntax  Syntax
	Name    string // the table's name in Go or C; by default Golden or golden
	Package string // the package in Go; by default vectors
}

// A layout is the text before the rows, of each row, and after them.
type layout struct {
	head string
	row  func(Row, []byte) []byte
	tail string
}

func (o WriteOptions) layout(h Header) (layout, error) {
	switch o.Syntax {
	case JSONL, "":
		return layout{head: string(h.line()), row: Row.appendLine}, nil
	case CSV:
		return csvLayout(h), nil
	case Go:
		return goLayout(h, o)
	case C:
		return cLayout(h, o)
	case Python:
		return pythonLayout(h), nil
	}
	return layout{}, fmt.Errorf("unknown format %s; use jsonl, csv, go, c or python", quote(string(o.Syntax)))
}

var errNoWriter = errors.New("there is nowhere to write")

// Write writes all the rows, and counts them.
func (v *Vectors) Write(w io.Writer, opts WriteOptions) (counts Counts, err error) {
	if err := v.check(); err != nil {
		return counts, err
	}
	if w == nil {
		return counts, errNoWriter
	}
	l, err := opts.layout(v.Header)
	if err != nil {
		return counts, err
	}
	out := bufio.NewWriterSize(w, 1<<16)
	fmt.Fprint(out, l.head)
	err = v.each(&counts, func(row Row) error {
		_, err := out.Write(l.row(row, out.AvailableBuffer()))
		return err
	})
	if err != nil {
		return counts, err
	}
	fmt.Fprint(out, l.tail)
	return counts, out.Flush()
}

// each visits and counts the rows, and checks that they are what the header says.
func (v *Vectors) each(counts *Counts, visit func(Row) error) error {
	var seen int64
	for row, err := range v.Rows {
		if err == nil {
			err = row.validate(&v.Header)
		}
		if err == nil {
			err = visit(row)
		}
		if err != nil {
			return err
		}
		counts.add(row.Status)
		seen++
	}
	if seen != v.Len() {
		return fmt.Errorf("there are %d rows, but the header says %d", seen, v.Len())
	}
	return nil
}
