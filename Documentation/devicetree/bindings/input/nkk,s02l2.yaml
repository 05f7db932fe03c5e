# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/input/nkk,s02l2.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: NKK controllers for OLED SmartDisplay keys

maintainers:
  - The keypanel developers <noreply@keypanel.invalid>

description:
  The S02L1 and S02L2 of the OLED Engineering Kits, and the CL01. Each drives
  two keys with displays, or one rocker, from pictures that it stores. The node
  is a child of a UART.

properties:
  compatible:
    enum:
      - nkk,cl01
      - nkk,s02l1
      - nkk,s02l2

  label:
    description: The name of the device, and of its node in /dev.

  linux,keycodes:
    description: Switch 1 and switch 2; or the rocker's top, middle and bottom.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3

  default-brightness:
    description: Without it, the controller keeps the level that it starts with.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15

  first-keycode: true
  idle-timeout-sec: true
  stale-timeout-ms: true
  touch-wakes-only: true

  refresh-interval-ms:
    description: How often to send again what can safely be repeated; 0 is never.
    default: 0

  nkk,max-hold-ms:
    description:
      A key that has been down for so long is taken to have lost its release
      report on the line; 0 is never.
    default: 0
    maximum: 3600000

  nkk,kit:
    description:
      The OLEDs that are fitted. The controller's own kit code is compared with
      it, and is never changed because of it.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [ff, fs, ds, rocker]

  nkk,draw-rgb:
    description: The firmware takes the colours of text and fills as RGB565, not BGR565.
    type: boolean

  nkk,fill-row-first:
    description: The firmware takes a fill's first row before its count of rows, not after.
    type: boolean

  nkk,mode:
    description: The position of the Mode Select Switch, which sizes the framebuffers.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [switch, display]

  nkk,framebuffer:
    description: A framebuffer for each key, or one for both.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [per-key, mirror]

  nkk,scratch-slot:
    description: The first of the slots that the per-key framebuffers overwrite.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65534

  nkk,scratch-count:
    description: How many slots those are. They keep the pictures that were used last.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 256
    default: 2

  nkk,ascii-addresses:
    description: The firmware reports an address as four hex digits, not two bytes.
    type: boolean

required:
  - compatible

allOf:
  - $ref: /schemas/auxdisplay/keypanel-common.yaml#
  - if:
      properties:
        compatible:
          const: nkk,cl01
    then:
      properties:
        linux,keycodes:
          maxItems: 2
        nkk,draw-rgb: false
        nkk,fill-row-first: false
        nkk,kit: false
    else:
      properties:
        nkk,ascii-addresses: false
        nkk,framebuffer: false
        nkk,mode: false
        nkk,scratch-count: false
        nkk,scratch-slot: false
  - if:
      properties:
        nkk,framebuffer:
          const: per-key
      required:
        - nkk,framebuffer
    then:
      required:
        - nkk,scratch-slot

additionalProperties: false

examples:
  - |
    serial {
        keypad {
            compatible = "nkk,s02l2";
            label = "feed";
            nkk,kit = "rocker";
        };
    };
  - |
    serial {
        keypad {
            compatible = "nkk,cl01";
            nkk,framebuffer = "per-key";
            nkk,scratch-slot = <0xff00>;
        };
    };
