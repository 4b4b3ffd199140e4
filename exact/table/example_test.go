package table_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/exactcheck/exactcheck/exact/table"
)

func ExampleRead() {
	file := strings.NewReader("Run of 3 May\r\n\r\nx;y\r\n0,1;1.234,5\r\n")
	t, err := table.Read(context.Background(), file, table.Options{})
	if err != nil {
		log.Fatal(err)
	}
	x, _ := t.Number(0, 0)
	y, _ := t.Plain(0, 1)
	fmt.Println(t.Header(), "line", t.Line(0), x, y)
	// Output: [x y] line 4 1/10 1234.5
}

func ExampleTable_Lifetimes() {
	ctx := context.Background()
	t, err := table.Read(ctx, strings.NewReader("hours,status\n450.5,2\n460,1\n"), table.Options{})
	if err != nil {
		log.Fatal(err)
	}
	_, _, err = t.Lifetimes(ctx, table.Layout{})
	fmt.Println(err)

	sample, _, _ := t.Lifetimes(ctx, table.Layout{Failed: []string{"2"}})
	for _, life := range sample.Lifetimes {
		fmt.Println(life.Time().Text(10), "censored:", life.Censored)
	}
	// Output:
	// line 2: it is not clear whether "2" in column "status" ("2", "1") is a failure or a censored unit; give the code of a failure with --failed
	// 450.5 censored: false
	// 460 censored: true
}
