package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// emit writes a command's result to standard output: as JSON under --json, and otherwise through text.
func emit[T any](a *app, result T, text func(w io.Writer)) error {
	w := bufio.NewWriter(a.stdout)
	if a.json {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(result); err != nil {
			return err
		}
	} else {
		text(w)
	}
	return w.Flush()
}

// warnf writes a line to standard error.
func (a *app) warnf(format string, args ...any) {
	fmt.Fprintf(a.stderr, "check: "+format+"\n", args...)
}

// hexFloat returns f exactly, in the form that C, Go and Python all read.
func hexFloat(f float64) string { return strconv.FormatFloat(f, 'x', -1, 64) }

// shellCommand returns a command line that a POSIX shell splits into "check" and args.
func shellCommand(args ...string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/"
	words := []string{"check"}
	for _, arg := range args {
		if arg == "" || strings.Trim(arg, plain) != "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}
