# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/input/schurter,cds1.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SCHURTER CDS1 configurable display switch

maintainers:
  - The keypanel developers <noreply@keypanel.invalid>

description:
  A round OLED that shows stored pictures, with a touch wheel, five touch keys,
  a colour LED and an ambient light sensor. It sits on I2C, SPI or a UART, as
  the Config.ini on its USB drive selects.

properties:
  compatible:
    const: schurter,cds1

  reg:
    maxItems: 1
    description: The I2C address or the chip select. Absent on a UART.

  interrupts:
    maxItems: 1
    description: IRQ_n, which is low for as long as an event is waiting.

  label:
    pattern: '^[A-Za-z0-9][-A-Za-z0-9_.]{0,30}$'

  linux,axis:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    default: 8
    description: The relative axis of the wheel's steps.

  linux,keycodes:
    minItems: 1
    maxItems: 10
    description:
      Codes for a short stroke on top, right, bottom, left and centre, and then
      for a long stroke on each.

  poll-interval:
    minimum: 1
    maximum: 1000
    default: 20
    description: The pause between polls in ms, where no interrupt tells of events.

  first-keycode: true
  idle-timeout-sec: true
  stale-timeout-ms: true
  touch-wakes-only: true

  refresh-interval-ms:
    default: 0
    description: How often the settings are read back and mended; 0 for never.

  schurter,wheel-steps:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 256
    default: 256
    description: The steps on the relative axis that make one turn of the wheel.

  spi-max-frequency:
    minimum: 1000
    maximum: 1000000

  wakeup-source: true

dependencies:
  wakeup-source: [ interrupts ]

required:
  - compatible

allOf:
  - $ref: /schemas/auxdisplay/keypanel-common.yaml#
  - $ref: input.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/interrupt-controller/irq.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        switch@3f {
            compatible = "schurter,cds1";
            reg = <0x3f>;
            label = "jog";
            interrupt-parent = <&gpio>;
            interrupts = <25 IRQ_TYPE_LEVEL_LOW>;
            schurter,wheel-steps = <24>;
            wakeup-source;
        };
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        switch@0 {
            compatible = "schurter,cds1";
            reg = <0>;
            spi-max-frequency = <1000000>;
        };
    };
  - |
    serial {
        switch {
            compatible = "schurter,cds1";
        };
    };
