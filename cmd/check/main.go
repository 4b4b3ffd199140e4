// Command check evaluates formulas exactly, proves or refutes claims about them,
// shows where float64 breaks, and writes golden values. See docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// commands lists the subcommands, in the order of the help.
var commands = []func(*app) *cobra.Command{
	runCommand,
	proveCommand,
	evalCommand,
	auditCommand,
	fpcoreCommand,

	goldenCommand,
	compareCommand,

	lifeCommand,

	listCommand,
	showCommand,

	versionCommand,
}

// A status is an exit status. As an error it ends a command whose report has
// already said what happened.
type status int

const (
	statusOK        status = iota // all is as expected
	statusFinding                 // a claim failed, or a formula is inaccurate
	statusBadInput                // the command, a formula or a file is at fault
	statusUndecided               // the question was not settled, or a limit was reached
)

func (s status) Error() string { return fmt.Sprint("exit status ", int(s)) }

// orNil returns s as a command's error.
func (s status) orNil() error {
	if s == statusOK {
		return nil
	}
	return s
}

// heapFloor is the size of a block that is never touched, and so takes no memory. The
// collector counts it, so that work with a small heap is not collected every few
// megabytes. Raising GOGC instead would multiply a large heap too.
const heapFloor = 16 << 20

func main() {
	floor := make([]byte, heapFloor)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, args: os.Args[1:]}
	code := a.execute(ctx)
	stop()
	runtime.KeepAlive(floor)
	os.Exit(int(code))
}

// execute runs the command line, and returns its exit status.
func (a *app) execute(ctx context.Context) status {
	root := a.root()
	root.SetArgs(protectFormulas(root, a.args))
	return a.report(root.ExecuteContext(ctx))
}

// report prints err, if it has anything to say, and returns the exit status for it.
func (a *app) report(err error) status {
	if err == nil {
		return statusOK
	}
	if s, ok := errors.AsType[status](err); ok {
		return s
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		fmt.Fprintf(a.stderr, "check: stopped at the time limit of %s (--timeout)\n", a.timeout)
		return statusUndecided
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(a.stderr, "check: interrupted")
		return statusUndecided
	}
	fmt.Fprintln(a.stderr, "check:", err)
	if placed, ok := errors.AsType[*formula.Error](err); ok {
		fmt.Fprintln(a.stderr, placed.Excerpt())
	}
	_, limited := errors.AsType[*exact.LimitError](err)
	_, undecided := errors.AsType[*exact.UndecidedError](err)
	if limited || undecided {
		return statusUndecided
	}
	return statusBadInput
}
