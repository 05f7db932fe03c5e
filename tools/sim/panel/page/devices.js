// SPDX-License-Identifier: GPL-2.0
// What each kind of device looks like. All that a display shows comes from its model's pixels.

import { onHold, onStroke, onWheel } from './fingers.js';

/**
 * @typedef {{width: number, height: number, pixels: string}} Display
 * @typedef {{name: string, type: string, state: Object<string, string>, displays: Display[]}} Device
 * @typedef {(verb: string, argument?: string) => void} Send
 * @typedef {(device: Device) => void} Show
 * @typedef {(face: HTMLElement, device: Device, send: Send) => Show} Builder
 */

const SVG = 'http://www.w3.org/2000/svg';
const KEY_WIDTH = 192;
// Of the one NKK display that is no switch.
const NKK_DISPLAY_WIDTH = 52;

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement}
 */
export function find(parent, selector) {
	return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function fromTemplate(id) {
	const template = /** @type {HTMLTemplateElement} */ (find(document, `#${id}`));

	return document.importNode(find(template.content, '*'), true);
}

/**
 * @param {Display} display Its pixels are 0xRRGGBB in words of 32 bits, little end first.
 * @returns {ImageData}
 */
function decode(display) {
	const image = new ImageData(display.width, display.height);
	const bytes = atob(display.pixels);

	for (let at = 0; at < bytes.length; at += 4) {
		for (let part = 0; part < 3; part++)
			image.data[at + part] = bytes.charCodeAt(at + 2 - part);
		image.data[at + 3] = 255;
	}
	return image;
}

/**
 * @param {HTMLElement} face
 * @param {Display[]} displays
 */
function paint(face, displays) {
	face.querySelectorAll('canvas').forEach((canvas, index) => {
		const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));

		canvas.width = displays[index].width;
		canvas.height = displays[index].height;
		context.putImageData(decode(displays[index]), 0, 0);
	});
}

/**
 * A display with keys over it, one above the other.
 * @param {Device} device
 * @param {Display} display
 * @param {string[]} keys
 * @param {Send} send
 * @returns {HTMLElement}
 */
function makeCap(device, display, keys, send) {
	const cap = document.createElement('div');
	const canvas = cap.appendChild(document.createElement('canvas'));

	cap.className = 'cap';
	canvas.style.width = `${display.width * Math.round(KEY_WIDTH / display.width)}px`;
	keys.forEach((key, index) => {
		const button = cap.appendChild(document.createElement('button'));

		button.setAttribute('aria-label', `${device.name} key ${key}`.trim());
		button.style.top = `${100 * index / keys.length}%`;
		button.style.height = `${100 / keys.length}%`;
		onHold(button, down => send(down ? 'press' : 'release', key));
	});
	return cap;
}

/** @type {Builder} */
function sd3624(face, device, send) {
	face.append(makeCap(device, device.displays[0], [''], send));
	return ({ displays }) => paint(face, displays);
}

/** @type {Builder} */
function nkk(face, device, send) {
	device.displays.forEach((display, index) => {
		let keys = display.width === NKK_DISPLAY_WIDTH ? [] : [`${index + 1}`];

		if (device.state.running_kit === 'rocker')
			keys = ['top', 'middle', 'bottom'];
		face.append(makeCap(device, display, keys, send));
	});
	return ({ displays, state }) => {
		const level = state.display === 'dim' ? 0 : Number(state.brightness);

		// The lowest of the 16 levels stays legible.
		face.style.setProperty('--light', `${(level + 6) / 21}`);
		paint(face, displays);
	};
}

/**
 * The model draws a digit in a cell of 8x11 pixels. Each of these is a pixel there, and the
 * outline that takes its colour.
 * @type {[number, number, string][]}
 */
const SEGMENTS = [
	...[1, 5, 9].map(y => /** @type {[number, number, string]} */ (
		[3, y, `M1.1 ${y}l.45-.45h2.9l.45.45-.45.45h-2.9z`])),
	...[[1, 1], [5, 1], [1, 5], [5, 5]].map(([x, y]) => /** @type {[number, number, string]} */ (
		[x, y + 2, `M${x} ${y + 0.1}l.45.45v2.9l-.45.45-.45-.45v-2.9z`])),
	[7, 9, 'M6.1 9a.5.5 0 1 0 1 0 .5.5 0 1 0-1 0'],
];

/** @type {Builder} */
function codisplay(face, device) {
	const { width, height } = device.displays[0];
	const svg = face.appendChild(document.createElementNS(SVG, 'svg'));
	/** @type {[number, SVGElement][]} */
	const paths = [];

	svg.classList.add('digits');
	svg.setAttribute('viewBox', `-2 -1.5 ${width + 3} ${height + 2}`);
	for (let left = 0; left < width; left += 8) {
		for (const [x, y, outline] of SEGMENTS) {
			const path = svg.appendChild(document.createElementNS(SVG, 'path'));

			path.setAttribute('d', outline);
			path.setAttribute('transform', `translate(${left + 0.5}) skewX(-6)`);
			paths.push([4 * (y * width + left + x), path]);
		}
	}
	return ({ displays }) => {
		const { data } = decode(displays[0]);

		for (const [at, path] of paths)
			path.setAttribute('fill', data[at] ? `rgb(${data.slice(at, at + 3)})` : '#2a0808');
	};
}

/** @type {Builder} */
function cds1(face, _device, send) {
	const dial = face.appendChild(fromTemplate('dial'));
	const home = find(dial, '.bottom');

	for (const key of ['top', 'right', 'bottom', 'left', 'centre'])
		onStroke(find(dial, `.${key}`), length => send('stroke', `${key} ${length}`));
	onWheel(find(dial, '.wheel'), segment => send('touch', `${segment}`),
		steps => send('turn', `${steps}`));

	return ({ displays, state }) => {
		const starting = state.power === 'on' && state.running === '0';
		const colour = state.led_on === '1' ? state.led_colour : '0 0 0';

		home.style.setProperty('--led', `rgb(${starting ? '0 64 255' : colour})`);
		for (const pattern of ['blinking', 'pumping'])
			home.classList.toggle(pattern, state.led_pattern === pattern);
		paint(face, displays);
	};
}

/** @type {Map<string, [string, Builder]>} By the model's type: its title, and its builder. */
export const KINDS = new Map([
	['sd3624', ['SD3624', sd3624]],
	['codisplay', ['Codisplay', codisplay]],
	['cds1', ['CDS1', cds1]],
	['nkk-kit', ['NKK kit', nkk]],
	['nkk-cl01', ['NKK CL01', nkk]],
]);
