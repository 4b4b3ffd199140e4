// Package model holds the insides of the public types of package formula. Each
// of those is declared as its namesake here, so the packages under verify reach
// the syntax tree by a conversion, while users see none of it:
//
//	tree := (*model.Formula)(f).Tree()
package model

import (
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/eval"
)

// A Library is a scope, with the claims and the options that go with it.
type Library struct {
	scope   ast.Scope
	file    ast.File
	options eval.Options
}

// Extend returns l with the definitions of file added, and with its claims in
// place of those of l.
func (l *Library) Extend(file *ast.File) *Library {
	next := &Library{scope: ast.Scope{}, file: ast.File{Claims: file.Claims}, options: l.options}
	for _, def := range file.Defs {
		next.scope[def.Name] = def
	}
	for _, def := range l.file.Defs {
		if next.scope[def.Name] == nil {
			next.scope[def.Name], next.file.Defs = def, append(next.file.Defs, def)
		}
	}
	next.file.Defs = append(next.file.Defs, file.Defs...)
	return next
}

// With returns l with other options.
func (l *Library) With(options eval.Options) *Library { return &Library{l.scope, l.file, options} }

// Scope returns the definitions by name.
func (l *Library) Scope() ast.Scope { return l.scope }

// File returns the definitions in order, and the claims.
func (l *Library) File() ast.File { return l.file }

// Options returns the options of the exact reading.
func (l *Library) Options() eval.Options { return l.options }

// A Formula is an expression with an order for its free names.
type Formula struct {
	tree    ast.Expr
	params  []string
	library *Library
	program *eval.Program
}

// NewFormula returns the formula x, whose free names must be among params.
func NewFormula(x ast.Expr, params []string, library *Library) *Formula {
	return &Formula{x, params, library, eval.New(x, params, library.options)}
}

// Tree returns the expression.
func (f *Formula) Tree() ast.Expr { return f.tree }

// Params returns the names of the arguments.
func (f *Formula) Params() []string { return f.params }

// Library returns the library in which f was parsed, with f's own definitions.
func (f *Formula) Library() *Library { return f.library }

// Program returns the exact reading.
func (f *Formula) Program() *eval.Program { return f.program }

// A Claim is a claim with the library in which it was parsed.
type Claim struct {
	tree    *ast.Claim
	library *Library
}

// NewClaim returns the claim c.
func NewClaim(c *ast.Claim, library *Library) *Claim { return &Claim{c, library} }

// Tree returns the claim.
func (c *Claim) Tree() *ast.Claim { return c.tree }

// Library returns the library in which c was parsed.
func (c *Claim) Library() *Library { return c.library }

// A Definition is a definition with the library that holds it.
type Definition struct {
	tree    *ast.Def
	library *Library
}

// NewDefinition returns the definition d.
func NewDefinition(d *ast.Def, library *Library) *Definition { return &Definition{d, library} }

// Tree returns the definition.
func (d *Definition) Tree() *ast.Def { return d.tree }

// Library returns the library that holds d.
func (d *Definition) Library() *Library { return d.library }
