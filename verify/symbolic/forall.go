package symbolic

import (
	"context"
	"errors"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// A SuspectError reports that no proof was found, and names integer points at
// which the claim may well fail. It wraps an *exact.UndecidedError.
type SuspectError struct {
	Reason string
	At     []Point
}

func (e *SuspectError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the *exact.UndecidedError.
func (e *SuspectError) Unwrap() error { return exact.Undecided(e.Reason) }

// A RejectedError reports a certificate that does not prove the claim.
type RejectedError struct{ Reason string }

func (e *RejectedError) Error() string { return "certificate rejected: " + e.Reason }

// A Certificate is a proof of a claim for every integer of its ranges.
type Certificate struct{ claim string }

// ProveForAll returns a certificate that the checker has accepted.
func ProveForAll(context.Context, *formula.Claim) (*Certificate, error) {
	return nil, exact.Undecided("no proof found")
}

// ParseCertificate reads a certificate.
func ParseCertificate(context.Context, []byte) (*Certificate, error) {
	return nil, errors.New("unknown certificate format")
}

// MarshalJSON returns the certificate as data.
func (c *Certificate) MarshalJSON() ([]byte, error) { return nil, errors.New("empty certificate") }

// Claim returns the claim as text.
func (c *Certificate) Claim() string { return c.claim }

// Check validates the proof.
func (c *Certificate) Check(context.Context, *formula.Claim) error {
	return &RejectedError{"it holds no proof"}
}

// Steps explains the proof.
func (c *Certificate) Steps() []Step { return nil }
