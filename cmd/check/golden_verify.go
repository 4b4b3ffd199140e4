package main

import (
	"context"
	"fmt"
	"io"

	"github.com/exactcheck/exactcheck/golden"
)

type verifiedFile struct {
	File        string       `json:"file"`
	Rows        int64        `json:"rows"`
	Wrong       int64        `json:"wrong"`
	Unconfirmed int64        `json:"unconfirmed"`
	Undecided   int64        `json:"marked_undecided"`
	Findings    []rowFinding `json:"findings"`
}

type rowFinding struct {
	Line    int64  `json:"line"`
	Wrong   bool   `json:"wrong"`
	Problem string `json:"problem"`
}

func (a *app) verifyGolden(ctx context.Context, names []string, maxPrecision uint) error {
	var result struct {
		Files []verifiedFile `json:"files"`
	}
	var outcome error
	for _, name := range names {
		file, err := a.verifyFile(ctx, name, maxPrecision)
		switch {
		case err != nil:
			return err
		case file.Wrong > 0:
			outcome = statusFinding
		case file.Unconfirmed > 0 && outcome == nil:
			outcome = statusUndecided
		}
		result.Files = append(result.Files, file)
	}
	err := emit(a, result, func(w io.Writer) {
		for _, file := range result.Files {
			file.text(w)
		}
	})
	if err != nil {
		return err
	}
	return outcome
}

func (a *app) verifyFile(ctx context.Context, name string, maxPrecision uint) (verifiedFile, error) {
	result := verifiedFile{File: name, Findings: []rowFinding{}}
	file, err := a.openGolden(ctx, name)
	if err != nil {
		return result, err
	}
	defer file.close()
	v, err := golden.Read(ctx, file.reader())
	if err != nil {
		return result, inFile(name, err)
	}
	defer a.showProgress(v)()
	verification, err := golden.Verify(ctx, v, golden.VerifyOptions{MaxPrecision: maxPrecision})
	if err != nil {
		return result, inFile(name, err)
	}
	result.Rows, result.Wrong, result.Unconfirmed = v.Len(), verification.Wrong, verification.Unconfirmed
	result.Undecided = verification.Undecided
	for _, finding := range verification.Findings {
		result.Findings = append(result.Findings, rowFinding(finding))
	}
	return result, nil
}

func (f verifiedFile) text(w io.Writer) {
	if f.Wrong+f.Unconfirmed == 0 {
		fmt.Fprintf(w, "%s: %s verified", f.File, countOf(f.Rows-f.Undecided, "row"))
	} else {
		fmt.Fprintf(w, "%s: of %s, %d wrong and %d not confirmed", f.File, countOf(f.Rows, "row"), f.Wrong, f.Unconfirmed)
	}
	if f.Undecided > 0 {
		fmt.Fprintf(w, "; %d marked as undecided", f.Undecided)
	}
	fmt.Fprintln(w)
	for _, finding := range f.Findings {
		fmt.Fprintf(w, "  line %d, %s\n", finding.Line, finding.Problem)
	}
}
