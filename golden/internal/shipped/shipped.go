// Package shipped lists the formulas that have vectors in the repository.
package shipped

import (
	"slices"
	"strings"

	"github.com/exactcheck/exactcheck/verify/catalog"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// Formulas returns the text of every definition in the catalogue and of every built-in
// function, by the name of its file.
func Formulas() map[string]string {
	all := map[string]string{}
	for _, def := range catalog.Library().Definitions() {
		all[def.Name()+".jsonl"] = def.Name()
	}
	for _, f := range formula.Builtins() {
		text := f.Name
		if params := slices.DeleteFunc(f.Params, func(name string) bool { return name == "..." }); len(params) > 0 {
			text += "(" + strings.Join(params, ", ") + ")"
		}
		all[f.Name+".jsonl"] = text
	}
	return all
}
