package smv

// WithWide returns the options with data starting at some number of bits, so that
// small programs have some.
func (o Options) WithWide(bits int) Options {
	o.wide = bits
	return o
}
