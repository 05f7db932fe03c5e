# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/keypanel-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of control-panel keys and displays

maintainers:
  - The keypanel developers <noreply@keypanel.invalid>

description:
  Each device's binding names those of these properties that the device has.

select: false

properties:
  stale-timeout-ms:
    description:
      When no program has written the display's content for so long, the display
      stops showing it. 0 is never.
    oneOf:
      - const: 0
      - minimum: 100
        maximum: 86400000
    default: 0

  idle-timeout-sec:
    description:
      When nobody has touched the device for so long, the display goes dark until
      the next touch. 0 is never.
    maximum: 86400
    default: 0

  touch-wakes-only:
    description: The touch that ends idle-timeout-sec is not reported.
    type: boolean

  first-keycode:
    description:
      The first key has this code, and each further key the next. It takes the
      place of linux,keycodes.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 767

additionalProperties: true
