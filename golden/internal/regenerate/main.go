// Command regenerate makes a folder hold the default vectors of the whole catalogue.
package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/exactcheck/exactcheck/golden"
	"github.com/exactcheck/exactcheck/golden/internal/shipped"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: regenerate FOLDER")
	}
	if err := regenerate(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func regenerate(ctx context.Context, folder string) error {
	formulas := shipped.Formulas()
	old, err := filepath.Glob(filepath.Join(folder, "*.jsonl"))
	if err != nil {
		return err
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, name := range old {
		if _, wanted := formulas[filepath.Base(name)]; !wanted {
			group.Go(func() error { return os.Remove(name) })
		}
	}
	for name, text := range formulas {
		group.Go(func() error {
			if err := write(ctx, filepath.Join(folder, name), text); err != nil {
				return fmt.Errorf("%s: %w", text, err)
			}
			return nil
		})
	}
	return group.Wait()
}

func write(ctx context.Context, name, text string) error {
	f, err := catalog.Library().Parse(ctx, text)
	if err != nil {
		return err
	}
	v, err := golden.Generate(ctx, f, golden.Options{Seed: 1}) // as check golden does
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if _, err := v.Write(&file, golden.WriteOptions{}); err != nil {
		return err
	}
	return os.WriteFile(name, file.Bytes(), 0o666)
}
