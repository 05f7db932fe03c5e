# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/crameda,codisplay.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Crameda Codisplay RS232C

maintainers:
  - The keypanel developers <noreply@keypanel.invalid>

description:
  A panel display of four or six seven-segment digits, on an RS-232 line. Its
  node is a child of the UART's. DIP switches 1 to 4 can be found out by trying
  them, so their properties are optional.

properties:
  compatible:
    const: crameda,codisplay

  label: true

  current-speed:
    description: The baud rate, as DIP switches 1 and 2 are set.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [9600, 19200, 38400, 57600]

  crameda,reply-mode:
    description: As DIP switch 3 is set. On is literal.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [byte, literal]

  crameda,command-mode:
    description: As DIP switch 4 is set. On is hex.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [hex, ascii]

  crameda,digits:
    description: As DIP switch 5 is set, which the display does not report. On is 4.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [4, 6]
    default: 6

  stale-timeout-ms: true

  refresh-interval-ms:
    description:
      How often the digits and the brightness are sent again, on a line that
      may corrupt them. 0 is never.
    oneOf:
      - const: 0
      - minimum: 100
        maximum: 3600000
    default: 0

required:
  - compatible

allOf:
  - $ref: /schemas/auxdisplay/keypanel-common.yaml#

additionalProperties: false

examples:
  - |
    serial {
        display {
            compatible = "crameda,codisplay";
            label = "oven";
            crameda,digits = <4>;
        };
    };
