//go:build !unix

package coprocess

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

// kill fails only if the program has ended.
func kill(p *os.Process) { _ = p.Kill() }
