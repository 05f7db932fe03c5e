#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# On the host: sigrok's SPI decoder reads key.vcd, and must find the bytes of key.hex.

story="sigrok's SPI decoder reads the datasheet's bytes from the waveform"

echo 1..1
if [ -n "$CASE" ] && [ ! -e key.vcd ]; then
	echo "ok 1 $story # SKIP the test that records it was left out"
	exit
fi

decoded=$(sigrok-cli -I vcd:compress=100000 -i key.vcd -A spi=mosi-data \
	-P spi:clk=clock:mosi=data:cpol=1:cpha=0 | cut -d' ' -f2 | tr A-F a-f | xargs)
if [ -n "$decoded" ] && [ "$decoded" = "$(cat key.hex)" ]; then
	echo "ok 1 $story"
else
	echo "# it read: $decoded"
	echo "not ok 1 $story"
fi
