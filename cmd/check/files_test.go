package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
)

// TestFileScripts runs the transcripts of the commands that read and write files. Besides
// the commands of TestScripts they can use "run N ARGS...", which is "status N check ARGS...".
// It runs in this process, since starting another takes longer than most of them do.
func TestFileScripts(t *testing.T) {
	dir, err := filepath.Abs("testdata/files")
	require.NoError(t, err)
	t.Chdir(dir)
	var turn sync.Mutex // at the working directory
	inProcess := func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) < 2 {
			ts.Fatalf("usage: run N ARGS...")
		}
		turn.Lock()
		defer turn.Unlock()
		ts.Check(os.Chdir(ts.MkAbs(".")))
		defer func() { ts.Check(os.Chdir(dir)) }()
		a := &app{stdin: strings.NewReader(""), stdout: ts.Stdout(), stderr: ts.Stderr(), args: args[1:]}
		root := a.root()
		root.SetArgs(protectFormulas(root, a.args))
		if got := a.report(root.ExecuteContext(t.Context())); strconv.Itoa(int(got)) != args[0] {
			ts.Fatalf("%v, want %s", got, args[0])
		}
	}
	testscript.Run(t, testscript.Params{
		Dir:  dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": requireStatus, "run": inProcess},
	})
}
