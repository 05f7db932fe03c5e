#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The panel's file and its state machine, with no device and no clock, under ASan and UBSan.

set -euo pipefail

make -s -j"${JOBS:-2}" -f selftests/service/Makefile
build/service-native/native file values keys
