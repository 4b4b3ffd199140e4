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

// libraries returns the catalogue, followed by what it becomes as each file of -f is added.
func (a *app) libraries(ctx context.Context) ([]*formula.Library, error) {
	libraries := []*formula.Library{catalog.Library()}
	for i, name := range a.files {
		library, err := a.load(ctx, libraries[i], name)
		if err != nil {
			return nil, err
		}
		libraries = append(libraries, library)
	}
	return libraries, nil
}

// library returns the catalogue, with the files of -f added.
func (a *app) library(ctx context.Context) (*formula.Library, error) {
	libraries, err := a.libraries(ctx)
	if err != nil {
		return nil, err
	}
	return libraries[len(libraries)-1], nil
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
	return a.readText(ctx, name, exact.LimitSource)
}

// readText is readSource for a file whose size is bounded by any limit.
func (a *app) readText(ctx context.Context, name string, limit exact.Limit) (string, error) {
	r := a.stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return "", err
		}
		defer func() { _ = file.Close() }()
		r = file
	}
	text, err := table.ReadText(ctx, r, limit)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}
