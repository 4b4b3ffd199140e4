package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/verify/formula"
)

type showResult struct {
	Name       string   `json:"name"`
	Kind       string   `json:"kind"`
	Params     []string `json:"params,omitempty"`
	Doc        string   `json:"doc"`
	Definition string   `json:"definition,omitempty"`
	Domain     []string `json:"domain,omitempty"`
	Source     string   `json:"source,omitempty"`
	Stable     string   `json:"stable,omitempty"`
	Example    string   `json:"example,omitempty"`
	Value      string   `json:"example_value,omitempty"`
}

func showCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:               "show NAME",
		Short:             "Show a formula or claim: definition, domain, source and example",
		Example:           "  check show irwinhall_pdf",
		Args:              wantArgs(1, 1),
		ValidArgsFunction: completeNames,
		RunE: a.action(func(ctx context.Context, args []string) error {
			library, err := a.library(ctx)
			if err != nil {
				return err
			}
			result, err := describe(library, args[0])
			if err != nil {
				return err
			}
			if result.Example != "" {
				if result.Value, err = exampleValue(ctx, library, result.Example); err != nil {
					a.warnf("the example has no value: %v", err)
				}
			}
			return emit(a, result, result.text)
		}),
	}
}

func describe(library *formula.Library, name string) (showResult, error) {
	documented := func(kind, text string, doc formula.Doc) showResult {
		r := showResult{
			Name: name, Kind: kind, Definition: text, Doc: doc.Prose(),
			Source: strings.Join(doc.Tag("Source"), "; "), Stable: strings.Join(doc.Tag("Stable"), ", "),
		}
		if examples := doc.Tag("Example"); len(examples) > 0 {
			r.Example = examples[0]
		}
		return r
	}
	d, err := library.Definition(name)
	if err == nil {
		r := documented("formula", d.String(), d.Doc())
		r.Params, r.Domain = d.Params(), d.Domain()
		return r, nil
	}
	for _, c := range library.Claims() {
		if c.Name() == name {
			return documented("claim", c.String(), c.Doc()), nil
		}
	}
	for _, f := range formula.Builtins() {
		if f.Name == name {
			return showResult{Name: name, Kind: "built-in", Params: f.Params, Doc: f.Doc}, nil
		}
	}
	return showResult{}, err
}

func exampleValue(ctx context.Context, library *formula.Library, text string) (string, error) {
	const digits = 20
	f, err := library.Parse(ctx, text)
	if err != nil {
		return "", err
	}
	value, last := keepLast(f.At())
	if _, err := value.Decimal(ctx, digits); err != nil {
		return "", err
	}
	return last.Text(digits), nil
}

func (r showResult) text(w io.Writer) {
	fmt.Fprintln(w, signature(r.Name, r.Params))
	for _, block := range []string{r.Doc, r.Definition} {
		if block != "" {
			fmt.Fprintf(w, "\n  %s\n", strings.ReplaceAll(block, "\n", "\n  "))
		}
	}
	example := r.Example
	if r.Value != "" {
		example += " = " + r.Value
	}
	gap := "\n"
	for _, field := range [][2]string{
		{"Domain", strings.Join(r.Domain, ", ")}, {"Source", r.Source}, {"Stable", r.Stable}, {"Example", example},
	} {
		if field[1] != "" {
			fmt.Fprintf(w, "%s  %-8s %s\n", gap, field[0]+":", field[1])
			gap = ""
		}
	}
}
