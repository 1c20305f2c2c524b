package corazapm_test

import (
	"fmt"
	"log"

	"github.com/corazawaf/coraza/v3"

	"github.com/triepack/triepack/adapters/corazapm"
)

func Example() {
	operators := corazapm.Register(corazapm.Options{})
	defer operators.Close()

	waf, err := coraza.NewWAF(coraza.NewWAFConfig().WithDirectives(
		`SecRule REQUEST_HEADERS:User-Agent "@pm nikto sqlmap" "id:1,phase:1,deny,status:403"`))
	if err != nil {
		log.Panic(err)
	}
	tx := waf.NewTransaction()
	defer tx.Close()
	tx.AddRequestHeader("User-Agent", "SQLMap/1.8")
	fmt.Println(tx.ProcessRequestHeaders().Status)
	// Output: 403
}
