package lifetest_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

// Five units go on test, and it stops at the third failure.
func ExampleSummarize() {
	ctx := context.Background()
	sample, err := lifetest.Summarize(ctx, lifetest.Data{Observations: []lifetest.Observation{
		{Time: exact.FromInt64(4)}, {Time: exact.FromInt64(15)}, {Time: exact.FromInt64(27)},
		{Time: exact.FromInt64(27), Censored: true, Count: 2},
	}})
	if err != nil {
		log.Fatal(err)
	}
	mtbf, _ := sample.MTBFLower(exact.FromRat(big.NewRat(95, 100))).Decimal(ctx, 10)
	reliability, _ := sample.ReliabilityMVUE(exact.FromInt64(5)).Rat(ctx)
	fmt.Println(sample.Plan, mtbf, reliability)
	// Output: failure-terminated 15.88362103 361/400
}

// The example of Lieberman and Ross (1970), with times in tenths.
func ExampleNewSeries() {
	ctx, n := context.Background(), exact.FromInt64
	system, err := lifetest.NewSeries(ctx, lifetest.Complete,
		lifetest.Failures(n(20), n(71), n(60), n(30)),
		lifetest.Failures(n(50), n(40), n(20), n(31)))
	if err != nil {
		log.Fatal(err)
	}
	rate := system.LiebermanRoss(exact.FromRat(big.NewRat(95, 100)))
	lower, _ := lifetest.Reliability(rate, n(10)).Decimal(ctx, 15)
	fmt.Println(system.U(), system.K(), lower)
	// Output: 141 6 0.474447024204686
}
