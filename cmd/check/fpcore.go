package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/cmd/check/internal/atomicfile"
	"github.com/exactcheck/exactcheck/verify/audit"
)

func fpcoreCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "fpcore EXPR [NAME=VALUE...] [NAME=FROM:TO...]",
		Aliases: []string{"export"},
		Short:   "Export a formula as FPCore, for Herbie and FPBench",
		Long: `Write a formula as FPCore 2.0, with its calls inlined and its sums unrolled. An input with one value
is fixed at it, and a range becomes the precondition. 'check audit FILE.fpcore' reads FPCore.`,
		Example: `  check fpcore irwinhall_pdf n=10 x=0:n -o irwinhall.fpcore`,
		Args:    wantArgs(1, -1),
	}
	format := formatFlags(cmd.Flags())
	output := cmd.Flags().StringP("output", "o", "", "write to `FILE` in place of standard output")
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		if err := distinctFiles(a.files, *output); err != nil {
			return err
		}
		f, err := a.formula(ctx, args[0])
		if err != nil {
			return err
		}
		text, err := audit.ExportFPCore(ctx, f, args[1:], format())
		if err != nil {
			return err
		}
		write := func(w io.Writer) { fmt.Fprint(w, text) }
		if *output == "" || *output == "-" {
			return emit(a, map[string]string{"fpcore": text}, write)
		}
		return atomicfile.Write(ctx, *output, func(w io.Writer) error {
			write(w)
			return nil
		})
	})
	return cmd
}
