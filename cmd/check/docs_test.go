package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var fencedBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")

const readme = "../../README.md"

func manualPages(t *testing.T) []string {
	pages, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	return append(pages, readme)
}

func TestManualLinks(t *testing.T) {
	link, heading := regexp.MustCompile(`\]\(([^):#\s]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor := regexp.MustCompile(`[^\pL\pN _-]`)
	prose := func(path string) string {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		return fencedBlock.ReplaceAllString(string(text), "")
	}
	for _, page := range manualPages(t) {
		if page != readme {
			assert.Contains(t, prose(readme), "(docs/"+filepath.Base(page)+")", "the README lists every page")
		}
		for _, m := range link.FindAllStringSubmatch(prose(page), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(m[1], filepath.Base(page)))
			if _, err := os.Stat(target); !assert.NoError(t, err, page) || m[2] == "" {
				continue
			}
			var anchors []string
			for _, h := range heading.FindAllStringSubmatch(prose(target), -1) {
				anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
			}
			assert.Contains(t, anchors, m[2], page)
		}
	}
}

// TestManual runs the examples of each page, in order, in an empty folder. A
// block marked file=NAME is written to that file. In a console block, what
// follows "$ " is run by sh and must print the lines below it, where a line
// "..." stands for any lines.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need sh")
	}
	for _, page := range manualPages(t) {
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
