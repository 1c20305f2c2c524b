package validate_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/triepack/triepack/dialects"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/validate"
)

func ExampleVerify() {
	data, err := dialects.Bytes("json")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(validate.Verify(data))
	fmt.Println(errors.Is(validate.Verify(data[:1000]), format.ErrTruncated))
	// Output:
	// <nil>
	// true
}
