# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/e3,sd3624.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: E3 SD3624 LCD key

maintainers:
  - The keypanel developers <noreply@keypanel.invalid>

description:
  A push button with a 36x24 LCD and an RGB backlight in two segments. It has a
  clock and a data input, no chip select, and an isolated switch contact. One key
  can be the only device of an SPI controller. On GPIO lines, up to 32 keys
  share the clock and have a data line each.

properties:
  compatible:
    const: e3,sd3624

  reg:
    maxItems: 1

  spi-max-frequency:
    minimum: 128000
    maximum: 4000000

  spi-cpol: true

  clock-gpios:
    description: The CLOCK pin of every key. A push-pull line that does not sleep.
    maxItems: 1

  data-gpios:
    description: The DATA pin of each key. Push-pull lines that do not sleep.
    minItems: 1
    maxItems: 32

  clock-frequency:
    description: The rate of clock-gpios.
    minimum: 128000
    maximum: 4000000
    default: 1000000

  switch-gpios:
    description:
      The switch contact of each key, active while it is pressed. Each line must
      be able to interrupt on both edges.
    minItems: 1
    maxItems: 32

  debounce-interval:
    description: For how many milliseconds a contact must be at rest to count.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 1000
    default: 10

  linux,keycodes:
    description:
      The code of each key. Those left out are KEY_F13 to KEY_F24, and then
      KEY_MACRO1 upward.
    minItems: 1
    maxItems: 32

  label:
    description: The name of the device.

  first-keycode: true
  stale-timeout-ms: true

  refresh-interval-ms:
    description:
      How often the whole state is sent again, since a key cannot say that it
      lost power. 0 is never.
    default: 2000

  e3,columns:
    description:
      How many keys stand side by side. They are counted from the top left,
      along the rows. By default all are in one row.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 32

  e3,bits-per-pixel:
    description: The depth at which the framebuffer starts.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 16, 32]
    default: 1

  e3,frame-command:
    description: The keys take whole frames by the 256-byte command 47 7F FF.
    type: boolean

  e3,readable:
    description:
      The clock and data lines have pull-ups and pass signals both ways, so a
      key may drive them to give its ID and serial number. Their controller must
      be able to make them inputs without sleeping, so they take no bias flag.
    type: boolean

required:
  - compatible

dependencies:
  e3,readable: [clock-gpios]
  clock-frequency: [clock-gpios]
  linux,keycodes: [switch-gpios]

oneOf:
  - required:
      - clock-gpios
      - data-gpios
  - required:
      - reg
      - spi-max-frequency

allOf:
  - $ref: /schemas/auxdisplay/keypanel-common.yaml#
  - $ref: /schemas/input/input.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/input/linux-event-codes.h>

    keys {
        compatible = "e3,sd3624";
        label = "transport";
        clock-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
        data-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>;
        switch-gpios = <&gpio 25 (GPIO_ACTIVE_LOW | GPIO_PULL_UP)>,
                       <&gpio 6 (GPIO_ACTIVE_LOW | GPIO_PULL_UP)>;
        linux,keycodes = <KEY_PLAY>, <KEY_STOP>;
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        key@0 {
            compatible = "e3,sd3624";
            reg = <0>;
            spi-max-frequency = <4000000>;
            spi-cpol;
        };
    };
