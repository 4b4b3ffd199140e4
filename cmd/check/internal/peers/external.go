package main

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/exactcheck/exactcheck/golden"
)

//go:embed scripts
var scripts embed.FS

// A bench is a folder that holds the peers' programs and ours.
type bench struct{ dir, python string }

func (b bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b bench) build(ctx context.Context) error {
	if err := os.CopyFS(b.dir, scripts); err != nil {
		return err
	}
	if _, _, err := command(ctx, 0, "go", "build", "-o", b.path("check"), "github.com/exactcheck/exactcheck/cmd/check"); err != nil {
		return err
	}
	_, _, err := command(ctx, 0, "cc", "-O2", "-o", b.path("sums"), b.path("scripts/sums.c"), "-lflint-arb", "-lflint", "-lgmp")
	return err
}

// command runs a program, and returns its output and the seconds from start to exit.
func command(ctx context.Context, threads int, name string, args ...string) ([]byte, float64, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	var stderr bytes.Buffer
	if cmd.Stderr = &stderr; threads > 0 {
		cmd.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", threads))
	}
	start := time.Now()
	out, err := cmd.Output()
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w\n%s", name, err, stderr.Bytes())
	}
	return out, time.Since(start).Seconds(), nil
}

// selfTimed is a program that prints the seconds that its work took, and then floats.
func selfTimed(name string, args ...string) job {
	return func(ctx context.Context, _ int) (r result, err error) {
		out, _, err := command(ctx, 1, name, args...)
		if err != nil {
			return r, err
		}
		for i, field := range strings.Fields(string(out)) {
			f, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return r, err
			}
			if i == 0 {
				r.seconds = f
			} else {
				r.answers = append(r.answers, hex(f))
			}
		}
		return r, nil
	}
}

func hex(f float64) string { return strconv.FormatFloat(f, 'x', -1, 64) }

func (b bench) arb(args string) job { return selfTimed(b.path("sums"), strings.Fields(args)...) }

func (b bench) mpmath(args ...string) job {
	return selfTimed(b.python, append([]string{b.path("scripts/irwinhall.py")}, args...)...)
}

func (b bench) pari(ctx context.Context, threads int) (result, error) {
	out, seconds, err := command(ctx, threads, "gp", "-qf", "-s", "400M", "-D", "threadsize=64M",
		"-D", fmt.Sprint("nbthreads=", threads), b.path("scripts/irwinhall.gp"))
	return result{seconds: seconds, answers: strings.Fields(string(out))}, err
}

// checkExact is the whole process of check eval --exact.
func (b bench) checkExact(expr string) job {
	return func(ctx context.Context, threads int) (result, error) {
		out, seconds, err := command(ctx, threads, b.path("check"), "eval", expr, "--exact", "--json")
		var printed struct{ Exact string }
		err = errors.Join(err, json.Unmarshal(out, &printed))
		return result{seconds: seconds, answers: []string{printed.Exact}}, err
	}
}

// checkGolden is the whole process of check golden, which also gives 40 digits of each value.
func (b bench) checkGolden(ctx context.Context, threads int) (r result, err error) {
	out, seconds, err := command(ctx, threads, b.path("check"), "golden", "irwinhall_cdf",
		fmt.Sprint("n=", tableSize), fmt.Sprintf("x=0:n:%d", tablePoints))
	if err != nil {
		return r, err
	}
	vectors, err := golden.Read(ctx, bytes.NewReader(out))
	if err != nil {
		return r, err
	}
	for row, err := range vectors.Rows {
		if err != nil {
			return r, err
		}
		r.answers = append(r.answers, hex(row.Result))
	}
	r.seconds = seconds
	return r, nil
}
