//go:build unix

package atomicfile_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/cmd/check/internal/atomicfile"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		fmt.Fprint(w, s)
		return nil
	}
}

func earlier(t *testing.T) string {
	name := filepath.Join(t.TempDir(), "out")
	require.NoError(t, os.WriteFile(name, []byte("old"), 0o640))
	return name
}

// requireOnly checks the file's text, and that it is alone in its folder.
func requireOnly(t *testing.T, name, want string) {
	t.Helper()
	got, err := os.ReadFile(name)
	require.NoError(t, err)
	require.Equal(t, want, string(got))
	entries, err := os.ReadDir(filepath.Dir(name))
	require.NoError(t, err)
	require.Len(t, entries, 1)
}

func TestReplacingKeepsPermissions(t *testing.T) {
	name := earlier(t)
	require.NoError(t, atomicfile.Write(t.Context(), name, text("new")))
	requireOnly(t, name, "new")
	info, err := os.Stat(name)
	require.NoError(t, err)
	require.Equal(t, os.FileMode(0o640), info.Mode())
}

func TestFailureKeepsTheEarlierFile(t *testing.T) {
	name, broken := earlier(t), errors.New("broken")
	err := atomicfile.Write(t.Context(), name, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return broken
	})
	require.ErrorIs(t, err, broken)
	requireOnly(t, name, "old")
}

func TestInterruptCleansUpWithoutWaitingForTheWriter(t *testing.T) {
	name := earlier(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := atomicfile.Write(ctx, name, func(io.Writer) error {
		cancel()
		require.Eventually(t, func() bool {
			entries, _ := os.ReadDir(filepath.Dir(name))
			return len(entries) == 1
		}, time.Minute, time.Millisecond)
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
	requireOnly(t, name, "old")
}

func TestLinksAreFollowed(t *testing.T) {
	for _, target := range []string{earlier(t), filepath.Join(t.TempDir(), "absent")} {
		link := filepath.Join(t.TempDir(), "link")
		relative, err := filepath.Rel(filepath.Dir(link), target)
		require.NoError(t, err)
		require.NoError(t, os.Symlink(relative, link))
		require.NoError(t, atomicfile.Write(t.Context(), link, text("new")))
		requireOnly(t, target, "new")
		_, err = os.Readlink(link)
		require.NoError(t, err)
	}
}

func TestDescriptorIsWrittenInPlace(t *testing.T) {
	name := earlier(t)
	log, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	require.NoError(t, err)
	require.NoError(t, atomicfile.Write(t.Context(), fmt.Sprint("/dev/fd/", log.Fd()), text(", new")))
	require.NoError(t, log.Close())
	requireOnly(t, name, "old, new")
}

func TestErrorsNameTheFile(t *testing.T) {
	dir := t.TempDir()
	require.EqualError(t, atomicfile.Write(t.Context(), dir, text("")), "cannot write "+dir+": is a directory")
	require.EqualError(t, atomicfile.Write(t.Context(), dir+"/a/b", text("")), "cannot write "+dir+"/a/b: no such file or directory")
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("there is no /dev/full")
	}
	require.ErrorIs(t, atomicfile.Write(t.Context(), "/dev/full", text("new")), syscall.ENOSPC)
}
