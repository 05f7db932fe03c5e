// SPDX-License-Identifier: GPL-2.0
// Follows the server's events, and sends it verbs. Texts go into the page as text alone.

import { KINDS, find, fromTemplate } from './devices.js';
import { numberKeys } from './fingers.js';

/**
 * @typedef {import('./devices.js').Device} Device
 * @typedef {{element: HTMLElement, shape: string, show: import('./devices.js').Show}} Card
 * @typedef {{verb: string, device: string, argument: string}} Deed
 */

const LOG_LINES = 200;

const devices = find(document, '#devices');
const events = find(document, '#events');
const faults = find(document, '#faults');
const status = find(document, '#status');
/** @type {(Card | undefined)[]} */
let cards = [];
/** @type {Deed[]} The first is on its way. */
const deeds = [];
let running = '';

/** @param {{source: string, text: string, ms?: number}} line */
function log({ source, text, ms }) {
	const item = document.createElement('li');
	const time = item.appendChild(document.createElement('time'));

	time.textContent = ms ? (ms / 1000).toFixed(2) : '';
	item.className = source;
	item.append(text);
	events.prepend(item);
	if (events.children.length > LOG_LINES)
		events.children[LOG_LINES].remove();
}

// One at a time, so that a release cannot overtake its press.
async function sendDeeds() {
	for (; deeds.length; deeds.shift()) {
		const { verb, device, argument } = deeds[0];
		const query = new URLSearchParams({ device, with: argument });

		try {
			const answer = await fetch(`${verb}?${query}`, { method: 'POST', keepalive: true });

			if (!answer.ok)
				throw new Error(answer.statusText);
		} catch (error) {
			log({ source: 'sim', text: `${verb} ${device}: ${error}` });
		}
	}
}

/**
 * @param {Device} device
 * @param {string} shape
 * @returns {Card | undefined}
 */
function makeCard(device, shape) {
	const [title, build] = KINDS.get(device.type) || [];

	if (!title || !build)
		return undefined;

	const element = fromTemplate('card');
	const power = /** @type {HTMLInputElement} */ (find(element, '.power'));
	const cable = /** @type {HTMLInputElement} */ (find(element, '.cable'));
	/** @type {import('./devices.js').Send} */
	const send = (verb, argument = '') => {
		if (deeds.push({ verb, device: device.name, argument }) === 1)
			sendDeeds();
	};
	const showFace = build(find(element, '.face'), device, send);

	element.dataset.name = find(element, '.name').textContent = device.name;
	element.classList.add(device.type);
	find(element, '.type').textContent = title;
	power.onchange = () => send('power', power.checked ? 'on' : 'off');
	cable.onchange = () => send(cable.checked ? 'plug' : 'pull');

	return {
		element,
		shape,
		show(now) {
			power.checked = now.state.power === 'on';
			cable.checked = now.state.cable === 'in';
			showFace(now);
		},
	};
}

/** @param {Device & {number: number}} device One that has gone has only its number. */
function showDevice(device) {
	const shape = device.name ? JSON.stringify([device.name, device.type,
		device.state.running_kit, device.displays.map(display => display.width)]) : '';
	let card = cards[device.number];

	if (!card || card.shape !== shape) {
		const next = cards.slice(device.number + 1).find(Boolean);

		if (card)
			card.element.remove();
		card = cards[device.number] = makeCard(device, shape);
		if (card)
			devices.insertBefore(card.element, next ? next.element : null);
		numberKeys();
	}
	if (card)
		card.show(device);
}

/** @param {{name: string, running: boolean, faults: string[]}} config */
function showConfig(config) {
	const outcome = config.running ? 'The last good one runs on.' : 'Save it to try again.';

	running = config.running ? `It runs ${config.name}.` : `${config.name} does not run.`;
	faults.textContent = [...config.faults, outcome].join('\n');
	faults.hidden = !config.faults.length;
}

const feed = new EventSource('events');

feed.onopen = () => {
	cards = [];
	running = '';
	faults.hidden = true;
	events.replaceChildren();
	devices.replaceChildren();
	devices.classList.remove('lost');
};

feed.onerror = () => {
	status.textContent = 'The virtual Pi has stopped.';
	devices.classList.add('lost');
};

feed.onmessage = (/** @type {MessageEvent} */ event) => {
	const message = JSON.parse(event.data);

	if (message.kind === 'device')
		showDevice(message);
	else if (message.kind === 'log')
		log(message);
	else if (message.kind === 'config')
		showConfig(message);

	const text = cards.length ? `The real drivers on a virtual Pi. ${running}` :
		'The virtual Pi is starting…';

	if (status.textContent !== text)
		status.textContent = text;
};
