// Command whichkernel prints the kernel that packs would use here. CI runs it
// inside each emulator, where tests would otherwise pass unnoticed on a lesser kernel.
package main

import (
	"fmt"
	"log"

	"github.com/triepack/triepack/internal/sys/cpu"
)

func main() {
	kernel, err := cpu.Select()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kernel)
}
