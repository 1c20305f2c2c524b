package format_test

import (
	"errors"
	"fmt"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/validate"
)

func ExampleError() {
	err := validate.Verify([]byte("just some text"))

	var fault *format.Error
	if errors.Is(err, format.ErrNotPack) && errors.As(err, &fault) {
		fmt.Println(fault.Section, fault.Offset, fault.Found)
	}
	// Output: header 4 " som"
}

func ExampleParseCase() {
	fmt.Println(format.ParseCase("unicode"))
	_, err := format.ParseCase("upper")
	fmt.Println(err)
	// Output:
	// unicode <nil>
	// unknown case "upper": use exact, ascii or unicode
}
