package syntax

// A Token is a word or a symbol of a text.
type Token struct {
	Span
	Text string // with typographic characters made plain
}

// Tokens cuts a text into its tokens, without the comments.
func Tokens(text string) []Token {
	var tokens []Token
	s := newScanner(text)
	for t := s.next(); t.kind != endOfText; t = s.next() {
		tokens = append(tokens, Token{t.Span, t.text})
	}
	return tokens
}
