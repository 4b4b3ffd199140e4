// Peers times exactcheck beside PARI/GP, Arb and mpmath on the same inputs,
// checks that the answers agree, and prints the ratios as Markdown.
//
//	go run ./cmd/check/internal/peers [-only REGEXP]
//
// It needs Debian's pari-gp, libflint-arb-dev, python3-mpmath and python3-gmpy2,
// and a C compiler. docs/performance.md describes the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"slices"
	"time"
)

// A result is how long a job took, and what it gave.
type result struct {
	seconds float64
	answers []string
	bytes   uint64 // allocated, where that is known
}

// A job does one piece of work on a number of threads.
type job func(ctx context.Context, threads int) (result, error)

// A row is one comparison. It may have no peer.
type row struct {
	work, peerName string
	ours, peer     job
	// parallelPeer says that the peer can use all cores too.
	parallelPeer bool
}

func main() {
	only := flag.String("only", "", "run the rows whose work or peer matches this regular expression")
	python := flag.String("python", "/usr/bin/python3", "the Python that has mpmath and gmpy2")
	flag.Parse()
	if err := run(*only, *python); err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func run(only, python string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	pattern, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "peers")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	b := bench{dir: dir, python: python}
	if err := b.build(ctx); err != nil {
		return err
	}
	cores := runtime.NumCPU()
	fmt.Printf("| Work | Peer | Peer's time | 1 thread | Ratio | %d threads | Ratio |\n|---|---|--:|--:|--:|--:|--:|\n", cores)
	if err := printRows(ctx, b.rows(), pattern, cores); err != nil {
		return err
	}
	fmt.Printf("\n| Work | 1 thread | %d threads | Allocated |\n|---|--:|--:|--:|\n", cores)
	return printRows(ctx, growthRows(), pattern, cores)
}

func printRows(ctx context.Context, rows []row, pattern *regexp.Regexp, cores int) error {
	for _, r := range rows {
		if !pattern.MatchString(r.work + " " + r.peerName) {
			continue
		}
		line, err := r.measure(ctx, cores)
		if err != nil {
			return fmt.Errorf("%s: %w", r.work, err)
		}
		fmt.Println(line)
	}
	return nil
}

// measure returns the row's line of the table.
func (r row) measure(ctx context.Context, cores int) (string, error) {
	var peer, ours result
	var peerTime, cells string
	for i, threads := range []int{1, cores} {
		var err error
		if ours, err = best(ctx, r.ours, threads); err != nil {
			return "", err
		}
		if r.peer == nil {
			cells += fmt.Sprintf(" %s |", duration(ours.seconds))
			continue
		}
		if i == 0 || r.parallelPeer {
			if peer, err = best(ctx, r.peer, threads); err != nil {
				return "", err
			}
			peerTime += [...]string{"", ", "}[i] + duration(peer.seconds)
		}
		if len(ours.answers) == 0 || !slices.Equal(ours.answers, peer.answers) {
			return "", fmt.Errorf("the answers differ from those of %s", r.peerName)
		}
		cells += fmt.Sprintf(" %s | %s |", duration(ours.seconds), ratio(peer.seconds/ours.seconds))
	}
	if r.peer == nil {
		return fmt.Sprintf("| %s |%s %.2f MB |", r.work, cells, float64(ours.bytes)/1e6), nil
	}
	return fmt.Sprintf("| %s | %s | %s |%s", r.work, r.peerName, peerTime, cells), nil
}

// best returns the quickest of up to 15 runs, starting none after two seconds.
func best(ctx context.Context, do job, threads int) (result, error) {
	var quickest result
	for i, start := 0, time.Now(); i < 15 && time.Since(start) < 2*time.Second; i++ {
		r, err := do(ctx, threads)
		if err != nil {
			return r, err
		}
		if i == 0 || r.seconds < quickest.seconds {
			quickest = r
		}
	}
	return quickest, nil
}

func duration(seconds float64) string {
	if seconds >= 0.9995 {
		return fmt.Sprintf("%.3g s", seconds)
	}
	return fmt.Sprintf("%.3g ms", 1000*seconds)
}

func ratio(r float64) string {
	if r >= 10 {
		return fmt.Sprintf("%.0f", r)
	}
	return fmt.Sprintf("%.2g", r)
}
