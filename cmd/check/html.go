package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/exactcheck/exactcheck/cmd/check/internal/atomicfile"
	"github.com/exactcheck/exactcheck/cmd/check/internal/page"
)

const htmlUsage = "write a self-contained page to `FILE`"

// writePage replaces the named file with a page. It does nothing if name is empty.
func (a *app) writePage(ctx context.Context, name string, build func() page.Page) error {
	if name == "" {
		return nil
	}
	p := build()
	p.Command = shellCommand(a.args...)
	return atomicfile.Write(ctx, name, p.Write)
}

func toneOf(s status) page.Tone {
	return map[status]page.Tone{statusOK: page.Good, statusFinding: page.Bad, statusBadInput: page.Bad, statusUndecided: page.Unsure}[s]
}

// distinctFiles refuses an output that would replace an input or another output. Empty names are passed over.
func distinctFiles(inputs []string, outputs ...string) error {
	taken := slices.Clone(inputs)
	for _, output := range outputs {
		info, err := os.Stat(output)
		if output == "" || err == nil && !info.Mode().IsRegular() {
			continue
		}
		for _, name := range taken {
			other, otherErr := os.Stat(name)
			if filepath.Clean(name) == filepath.Clean(output) || err == nil && otherErr == nil && os.SameFile(info, other) {
				return fmt.Errorf("writing %s would replace another file of this command", output)
			}
		}
		taken = append(taken, output)
	}
	return nil
}
