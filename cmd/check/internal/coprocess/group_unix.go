//go:build unix

package coprocess

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the program a process group of its own, so that kill reaches its children.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func kill(p *os.Process) {
	// Either fails only if there is nothing left to end.
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL)
	_ = p.Kill()
}
