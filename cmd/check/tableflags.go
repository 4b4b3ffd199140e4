package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/exact/table"
)

// addTableFlags adds the flags that the errors of package table name.
func addTableFlags(cmd *cobra.Command, opts *table.Options) {
	flags := cmd.Flags()
	flags.Func("separator", "the `CHAR` between cells: , ; | tab or space (default: detected)", func(s string) (err error) {
		opts.Separator, err = parseMark(s)
		return err
	})
	flags.Func("decimal", "the decimal `MARK`: . or , (default: detected)", func(s string) (err error) {
		opts.Decimal, err = parseMark(s)
		return err
	})
	flags.IntVar(&opts.Skip, "skip", 0, "ignore the first `N` lines of the file")
	flags.BoolFunc("header", "the first row names the columns; --header=false if it is data (default: detected)", func(s string) error {
		present, err := strconv.ParseBool(s)
		if opts.Header = table.Absent; present {
			opts.Header = table.Present
		}
		return err
	})
	flags.StringVar(&opts.Sheet, "sheet", "", "the `NAME` or number of a workbook's sheet")
}

func parseMark(s string) (rune, error) {
	names := map[string]rune{"tab": '\t', `\t`: '\t', "space": ' ', "comma": ',', "semicolon": ';', "point": '.'}
	if r, ok := names[strings.ToLower(s)]; ok {
		return r, nil
	}
	if len(s) != 1 {
		return 0, fmt.Errorf("expected one character, or tab or space, not %q", s)
	}
	return rune(s[0]), nil
}

// readTable reads a data file, or standard input for "-".
func (a *app) readTable(ctx context.Context, name string, opts table.Options) (*table.Table, error) {
	r := a.stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		r = file
	}
	t, err := table.Read(ctx, r, opts)
	return t, inFile(name, err)
}

// inFile puts the name of a data file before an error, if there is one.
func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if name == "-" {
		name = "standard input"
	}
	return fmt.Errorf("%s: %w", name, err)
}
