// Package catalog holds the named formulas of reliability theory and the claims
// made about them, as embedded .check files. To add a formula, add a file.
package catalog

import (
	"context"
	"embed"
	"io/fs"
	"sync"

	"github.com/exactcheck/exactcheck/verify/formula"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/model"
)

//go:embed *.check
var files embed.FS

// Library returns the catalogue's definitions and claims. Formulas parsed in it
// use Go kernels for the named sums, and closed forms for expectations.
func Library() *formula.Library { return library() }

var library = sync.OnceValue(func() *formula.Library {
	file, err := parse()
	if err != nil {
		panic(err) // the files are part of the program, and its tests parse them
	}
	for _, def := range file.Defs {
		def.Kernel = kernelFor(def.Name)
	}
	empty := (*model.Library)(formula.NewLibrary())
	options := empty.Options()
	options.Integrators = append(closedForms(), options.Integrators...)
	return (*formula.Library)(empty.With(options).Extend(file))
})

// parse reads all the files as one text, so that any may call any other.
func parse() (*ast.File, error) {
	names, err := fs.Glob(files, "*.check")
	if err != nil {
		return nil, err
	}
	sources := make([]*ast.Source, len(names))
	for i, name := range names {
		text, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		sources[i] = &ast.Source{Name: name, Text: string(text)}
	}
	return ast.ParseFile(context.Background(), nil, sources[0], sources[1:]...)
}
