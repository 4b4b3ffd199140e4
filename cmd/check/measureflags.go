package main

import (
	"errors"
	"math/big"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/pflag"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/audit"
)

// maxULPsFlag adds --max-ulps.
func maxULPsFlag(flags *pflag.FlagSet) *big.Rat {
	limit := big.NewRat(audit.DefaultMaxULPs, 1)
	flags.Var((*ulpsFlag)(limit), "max-ulps", "the error above which a point fails")
	return limit
}

type ulpsFlag big.Rat

func (u *ulpsFlag) String() string { return (*big.Rat)(u).RatString() }

func (*ulpsFlag) Type() string { return "N" }

func (u *ulpsFlag) Set(s string) error {
	r, err := exact.Limits{Bits: 1 << 16}.Parse(s)
	if err != nil || r.Sign() < 0 {
		return errors.New("expected a number that is not negative, such as 0.5, 4 or 1e6")
	}
	(*big.Rat)(u).Set(r)
	return nil
}

// progress shows a bar on standard error, if that is a terminal and the work takes over a second.
func (a *app) progress(label string) (update func(done, total int64), finish func()) {
	terminal, start := isTerminal(a.stderr), time.Now()
	var bar *progressbar.ProgressBar
	update = func(done, total int64) {
		if bar == nil && terminal && time.Since(start) > time.Second {
			bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(a.stderr), progressbar.OptionSetDescription(label),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionShowCount())
		}
		if bar != nil {
			_ = bar.Set64(done) // a bar that cannot be drawn does no harm
		}
	}
	return update, func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
}
