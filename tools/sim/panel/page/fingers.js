// SPDX-License-Identifier: GPL-2.0
// Makes the mouse, a touch and the keyboard act as a finger would.

const LONG_STROKE_MS = 600;
const SEGMENTS = 256;
const ARROW_STEPS = 11;
const SHORTCUTS = '123456789';

/** @typedef {(down: boolean) => void} Mover */

/** @type {Map<HTMLElement, (holder: string, down: boolean) => void>} */
const buttons = new Map();

/**
 * Calls `move` when the first finger lands on the button, and when the last one leaves.
 * @param {HTMLElement} button
 * @param {Mover} move
 */
export function onHold(button, move) {
	/** @type {Set<string>} */
	const holders = new Set();
	/** @type {(holder: string, down: boolean) => void} An empty holder is all of them. */
	const hold = (holder, down) => {
		const was = holders.size > 0;

		if (down)
			holders.add(holder);
		else if (holder)
			holders.delete(holder);
		else
			holders.clear();
		if (was !== holders.size > 0)
			move(button.classList.toggle('down', !was));
	};

	buttons.set(button, hold);
	button.onpointerdown = event => {
		if (event.button)
			return;
		button.setPointerCapture(event.pointerId);
		hold(`pointer ${event.pointerId}`, true);
	};
	button.onpointerup = button.onpointercancel =
		event => hold(`pointer ${event.pointerId}`, false);
	button.onkeydown = button.onkeyup = event => {
		if (event.key === ' ' || event.key === 'Enter')
			hold('focus', event.type === 'keydown');
	};
	button.onblur = () => hold('focus', false);
	button.oncontextmenu = event => event.preventDefault();
}

/**
 * @param {HTMLElement} button
 * @param {(length: string) => void} stroke
 */
export function onStroke(button, stroke) {
	let timer = 0;

	onHold(button, down => {
		if (down) {
			timer = setTimeout(() => {
				timer = 0;
				stroke('long');
			}, LONG_STROKE_MS);
		} else if (timer) {
			clearTimeout(timer);
			stroke('short');
		}
	});
}

/**
 * Segments are numbered counter-clockwise from the top, and steps count clockwise.
 * @param {HTMLElement} wheel
 * @param {(segment: number) => void} touch
 * @param {(steps: number) => void} turn
 */
export function onWheel(wheel, touch, turn) {
	let last = 0;
	/** @type {(event: PointerEvent) => number} */
	const placeOf = event => {
		const box = wheel.getBoundingClientRect();
		const turns = Math.atan2(event.clientX - box.left - box.width / 2,
			box.top + box.height / 2 - event.clientY) / (2 * Math.PI);

		/** @type {HTMLElement} */ (wheel.firstElementChild).style.rotate = `${turns}turn`;
		return Math.round(turns * SEGMENTS);
	};

	wheel.onpointerdown = event => {
		wheel.setPointerCapture(event.pointerId);
		wheel.classList.add('down');
		last = placeOf(event);
		touch((SEGMENTS - last) % SEGMENTS);
	};
	wheel.onpointermove = event => {
		if (!wheel.hasPointerCapture(event.pointerId))
			return;

		const place = placeOf(event);
		const steps = (place - last + 1.5 * SEGMENTS) % SEGMENTS - SEGMENTS / 2;

		last = place;
		if (steps)
			turn(steps);
	};
	wheel.onpointerup = wheel.onpointercancel = () => wheel.classList.remove('down');
	wheel.onkeydown = event => {
		if (!event.key.startsWith('Arrow'))
			return;
		event.preventDefault();
		turn(/Right|Up/.test(event.key) ? ARROW_STEPS : -ARROW_STEPS);
	};
}

/** @returns {HTMLElement[]} The keys that have a shortcut, in the page's order. */
function keys() {
	return [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll('.cap button'))];
}

/** Call it when buttons have come or gone. */
export function numberKeys() {
	for (const button of buttons.keys()) {
		if (!button.isConnected)
			buttons.delete(button);
	}
	keys().forEach((button, index) => {
		const hint = document.createElement('kbd');

		hint.textContent = SHORTCUTS.charAt(index);
		button.replaceChildren(hint);
	});
}

window.onkeydown = window.onkeyup = event => {
	const down = event.type === 'keydown';
	const digit = event.code.replace(/^(Digit|Numpad)/, '');
	const hold = buttons.get(keys()[SHORTCUTS.indexOf(digit || '?')]);

	if (hold && !(down && (event.ctrlKey || event.altKey || event.metaKey)))
		hold('shortcut', down);
};

// The page would not hear of a key that goes up elsewhere.
window.onblur = window.onpagehide = () => buttons.forEach(hold => hold('', false));
