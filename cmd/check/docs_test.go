package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var fencedBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")

// TestManual runs the examples of each page, in order, in an empty folder. A
// block marked file=NAME is written to that file. In a console block, what
// follows "$ " is run by sh and must print the lines below it, where a line
// "..." stands for any lines.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need sh")
	}
	pages, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	for _, page := range append(pages, "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			require.NoError(t, err)
			dir := t.TempDir()
			for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
				if _, name, isFile := strings.Cut(block[1], "file="); isFile {
					require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(block[2]), 0o600))
				} else if block[1] == "console" {
					runTranscript(t, dir, block[2])
				}
			}
		})
	}
}

func runTranscript(t *testing.T, dir, transcript string) {
	for _, exchange := range strings.Split("\n"+strings.ReplaceAll(transcript, "\\\n", ""), "\n$ ")[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		if strings.Contains(command, "python3") {
			if _, err := exec.LookPath("python3"); err != nil {
				t.Skip("the rest of the page needs python3")
			}
		}
		cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
		cmd.Dir = dir
		got, _ := cmd.CombinedOutput() // many examples show a finding; the transcripts in testdata check statuses
		pattern := "^"
		for line := range strings.Lines(tidy(want)) {
			if strings.TrimSpace(line) == "..." {
				pattern += `(?:.*\n)*`
			} else {
				pattern += regexp.QuoteMeta(line)
			}
		}
		if !regexp.MustCompile(pattern + "$").MatchString(tidy(string(got))) {
			t.Errorf("$ %s\nprints:\n%s\nbut the page has:\n%s", command, got, want)
		}
	}
}

// tidy removes the spaces at the ends of lines, and the blank lines at the end.
func tidy(text string) string {
	var b strings.Builder
	for line := range strings.Lines(strings.TrimRight(text, " \n")) {
		b.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return b.String()
}
