#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The INI files and backups of the nkk commands, with no device, under ASan and UBSan.

set -euo pipefail

make -s -j"${JOBS:-2}" -f selftests/tool/Makefile
build/tool-native/native ini plan backup survey json progress
