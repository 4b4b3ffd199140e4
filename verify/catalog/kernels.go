package catalog

import "github.com/exactcheck/exactcheck/verify/internal/ast"

// kernelFor returns the Go kernel that stands in for a definition, or nil.
func kernelFor(string) ast.Kernel { return nil }
