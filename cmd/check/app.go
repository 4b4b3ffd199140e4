package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/exact"
)

// An app is what the commands share: the streams and the global flags.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	args           []string // the command line, without the program's name

	json    bool
	files   []string
	seed    uint64
	timeout time.Duration
	limits  exact.Limits
}

func (a *app) root() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "check",
		Short: "An oracle for numerical formulas",
		Long: `check evaluates formulas exactly, proves or refutes claims about them, shows where
float64 breaks, and writes golden values for other implementations.

Exit status: 0 all is as expected; 1 a finding; 2 bad input; 3 undecided, or a limit was reached.`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
	})
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	flags.StringArrayVarP(&a.files, "file", "f", nil, "load the definitions in a .check `FILE` (repeatable)")
	flags.Uint64Var(&a.seed, "seed", 1, "seed of random ranges and searches")
	flags.Var((*timeoutFlag)(&a.timeout), "timeout", "stop after this long, such as 30s or 5m")
	a.limitFlags(flags)
	for _, command := range commands {
		root.AddCommand(command(a))
	}
	return root
}

// grace is how long a cancelled command has to clean up. A single multiplication
// of huge numbers cannot be interrupted, so after that the process ends anyway.
const grace = 600 * time.Millisecond

// action turns the body of a command into its RunE. The context that it passes
// carries the limits, and ends on --timeout or an interrupt.
func (a *app) action(body func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		ctx := exact.WithLimits(cmd.Context(), a.limits)
		if a.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, a.timeout)
			defer cancel()
		}
		for i, arg := range args {
			args[i] = strings.TrimPrefix(arg, formulaMark)
		}
		done := make(chan error, 1)
		go func() {
			defer func() {
				if cause := recover(); cause != nil {
					done <- exact.Undecided(fmt.Sprintf("a fault in check itself; please report it with this command (panic: %v)", cause))
				}
			}()
			done <- body(ctx, args)
		}()
		select {
		case err := <-done:
			return err
		case <-ctx.Done():
		}
		select {
		case err := <-done:
			return err
		case <-time.After(grace):
			return ctx.Err()
		}
	}
}

// wantArgs accepts from least to most arguments, or any more than least if most
// is negative, and otherwise shows the usage.
func wantArgs(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		problem := "an argument is missing"
		switch {
		case most >= 0 && len(args) > most:
			problem = "too many arguments (put a formula in quotes)"
		case len(args) >= least:
			return nil
		}
		return errors.New(problem + "; usage: " + cmd.UseLine())
	}
}
