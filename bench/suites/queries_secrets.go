package suites

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"strings"

	"github.com/triepack/triepack/bench/internal/harness"
	"github.com/triepack/triepack/builder"
	"github.com/triepack/triepack/scan"
)

const (
	secretCount = 1000
	logBytes    = 16 << 20
	// leakEvery is how many lines of the log there are for each secret in it.
	leakEvery = 20
)

func randomText(random *rand.Rand, alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[random.IntN(len(alphabet))]
	}
	return string(text)
}

// madeUpSecret returns a token with a prefix, a hex key or a password.
func madeUpSecret(random *rand.Rand) string {
	const hex, alphanumeric = "0123456789abcdef", "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	switch random.IntN(3) {
	case 0:
		return "tok_" + randomText(random, alphanumeric, 36)
	case 1:
		return randomText(random, hex, 32)
	}
	return randomText(random, alphanumeric+"!#%+-", 10+random.IntN(11))
}

// leakyLog returns some secrets, and a log in which every line has something that looks like one.
func leakyLog(c *harness.Case) (secrets [][]byte, log []byte) {
	random, words := rand.New(rand.NewPCG(1, 1)), c.Lines(c.Path("find-10000.txt"))
	for range secretCount {
		secrets = append(secrets, []byte(madeUpSecret(random)))
	}
	for len(log) < logBytes {
		auth := madeUpSecret(random)
		if random.IntN(leakEvery) == 0 {
			auth = string(secrets[random.IntN(len(secrets))])
		}
		log = fmt.Appendf(log, "2026-03-01T12:%02d:%02d.%03dZ INFO request=%016x GET /api/%s/%s auth=%s status=200 took=%dms\n",
			random.IntN(60), random.IntN(60), random.IntN(1000), random.Uint64(),
			words[random.IntN(50)], words[random.IntN(len(words))], auth, random.IntN(500))
	}
	return secrets, log
}

// maskSecrets writes a log again with its secrets masked, into a buffer that has the room.
func maskSecrets(c *harness.Case) {
	secrets, log := leakyLog(c)
	c.Bytes(len(log))
	c.Notef("%d made-up tokens, hex keys and passwords; each line of the log has a look-alike, or one time in %d a secret", len(secrets), leakEvery)
	c.Notef("all write the same bytes to a buffer that is used again; strings.Replacer would not cover overlaps, but there are none")

	out := bytes.NewBuffer(make([]byte, 0, len(log)))
	enter := func(enter func(string, func() int) *harness.Entrant, name string, mask func() []byte) {
		enter(name, func() int { out.Reset(); return len(mask()) }).
			Digest(func(d *harness.Digest) { out.Reset(); d.Add(int(crc32.ChecksumIEEE(mask())), 0) })
	}

	pack, with := openPack(c, buildList(c, builder.Options{}, secrets), bestKernel()), scan.WithMask('*')
	enter(c.Ours, "mask", func() []byte { return pack.Replace(out.AvailableBuffer(), log, with) })
	enter(c.Ours, "mask, stream", func() []byte {
		c.Check(pack.ReplaceReader(out, bytes.NewReader(log), with))
		return out.Bytes()
	})

	var pairs []string
	for _, secret := range secrets {
		pairs = append(pairs, string(secret), strings.Repeat("*", len(secret)))
	}
	replacer, text := strings.NewReplacer(pairs...), string(log)
	enter(c.Peer, "strings.Replacer", func() []byte {
		_, err := replacer.WriteString(out, text)
		c.Check(err)
		return out.Bytes()
	})
	c.Target("mask", "strings.Replacer", 3)
	c.Target("mask, stream", "strings.Replacer", 3)
}
