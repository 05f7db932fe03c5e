#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Runs the suite on each bus under the sets of readings that fixture.c describes.

status=0
for device in i2c spi packets tty; do
	for readings in first 0 1 2 3 4 5; do
		test-cds1 suite "device=$device" "readings=$readings" || status=1
	done
	test-cds1 flood "device=$device" || status=1
done
for device in polled serdev; do
	test-cds1 suite "device=$device" readings=second || status=1
done
exit $status
