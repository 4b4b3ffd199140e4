package main

import (
	"context"
	"fmt"
	"os"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/table"
	"github.com/exactcheck/exactcheck/verify/catalog"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// library returns the catalogue, with the files of -f added.
func (a *app) library(ctx context.Context) (*formula.Library, error) {
	library := catalog.Library()
	for _, name := range a.files {
		var err error
		if library, err = a.load(ctx, library, name); err != nil {
			return nil, err
		}
	}
	return library, nil
}

// formula parses an expression in the library.
func (a *app) formula(ctx context.Context, text string) (*formula.Formula, error) {
	library, err := a.library(ctx)
	if err != nil {
		return nil, err
	}
	return library.Parse(ctx, text)
}

// load adds a .check file to library.
func (a *app) load(ctx context.Context, library *formula.Library, name string) (*formula.Library, error) {
	text, err := a.readSource(ctx, name)
	if err != nil {
		return nil, err
	}
	return library.Load(ctx, name, text)
}

// readSource returns the text of a source file, or of standard input for "-".
func (a *app) readSource(ctx context.Context, name string) (string, error) {
	r := a.stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return "", err
		}
		defer func() { _ = file.Close() }()
		r = file
	}
	text, err := table.ReadText(ctx, r, exact.LimitSource)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}
