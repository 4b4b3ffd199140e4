package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/verify/formula"
)

type listEntry struct {
	Name     string      `json:"name"`
	Params   []string    `json:"params,omitempty"`
	Summary  string      `json:"summary"`
	File     string      `json:"file,omitempty"`
	Expected expectation `json:"expected,omitempty"`
}

type listResult struct {
	Formulas []listEntry `json:"formulas"`
	Builtins []listEntry `json:"builtins"`
	Claims   []listEntry `json:"claims"`
}

func listCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "list [WORD]",
		Short:   "List the named formulas, built-in functions and claims",
		Long:    "List the named formulas, built-in functions and claims, or those that mention WORD.",
		Example: "  check list\n  check list irwin",
		Args:    wantArgs(0, 1),
		RunE: a.action(func(ctx context.Context, args []string) error {
			library, err := a.library(ctx)
			if err != nil {
				return err
			}
			word := strings.Join(args, "")
			result := listOf(library, word)
			if len(result.Formulas)+len(result.Builtins)+len(result.Claims) == 0 {
				return fmt.Errorf("nothing mentions %q", word)
			}
			return emit(a, result, result.text)
		}),
	}
}

func listOf(library *formula.Library, word string) listResult {
	r := listResult{[]listEntry{}, []listEntry{}, []listEntry{}}
	add := func(list *[]listEntry, e listEntry) {
		if strings.Contains(strings.ToLower(e.Name+" "+e.Summary+" "+e.File), strings.ToLower(word)) {
			*list = append(*list, e)
		}
	}
	for _, d := range library.Definitions() {
		add(&r.Formulas, listEntry{Name: d.Name(), Params: d.Params(), Summary: d.Doc().Summary(), File: d.File()})
	}
	for _, f := range formula.Builtins() {
		add(&r.Builtins, listEntry{Name: f.Name, Params: f.Params, Summary: f.Doc})
	}
	for _, c := range library.Claims() {
		add(&r.Claims, listEntry{Name: c.Name(), Summary: c.Doc().Summary(), File: c.File(), Expected: expectationOf(c)})
	}
	return r
}

func (r listResult) text(w io.Writer) {
	last := ""
	section := func(title string, entries []listEntry) {
		for _, e := range entries {
			heading := title
			if e.File != "" {
				heading += " in " + e.File
			}
			if heading != last {
				if last != "" {
					fmt.Fprintln(w)
				}
				fmt.Fprintln(w, heading)
				last = heading
			}
			const width = 40
			head := signature(e.Name, e.Params)
			if len(head) > width && e.Summary != "" {
				fmt.Fprintln(w, " ", head)
				head = ""
			}
			fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf("  %-*s %s", width, head, e.Summary), " "))
		}
	}
	section("Formulas", r.Formulas)
	section("Built-in functions", r.Builtins)
	section("Claims", r.Claims)
	fmt.Fprintln(w, "\n'check show NAME' describes one of these, and 'check list WORD' searches them.")
}

func signature(name string, params []string) string {
	if len(params) == 0 {
		return name
	}
	return name + "(" + strings.Join(params, ", ") + ")"
}
