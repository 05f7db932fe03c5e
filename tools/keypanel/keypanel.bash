# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for keypanel. Commands and options come from its own help.

_keypanel_offer() {
	mapfile -t COMPREPLY < <(compgen -W "$*" -- "$current" | sort -u)
	compopt +o default 2>/dev/null
}

# _keypanel_value WORD: completes what follows an option, or stands for a word of the usage.
_keypanel_value() {
	case $1 in
	--format) _keypanel_offer sd3624 nkk-{52x36,64x48,96x64,rocker} ;;
	--fit) _keypanel_offer contain cover stretch none ;;
	--led) _keypanel_offer upper lower ;;
	--interface) _keypanel_offer i2c spi rs232 usb ;;
	--i2c-speed) _keypanel_offer 100 400 ;;
	--names) _keypanel_offer rule example ;;
	--irq-packet) _keypanel_offer on off ;;
	--digits) _keypanel_offer 4 6 ;;
	--mode) _keypanel_offer hex ascii switch display ;;
	--replies) _keypanel_offer byte literal ;;
	--kit) _keypanel_offer ff fs ds rocker ;;
	--fb) _keypanel_offer per-key mirror ;;
	--color | --background | COLOUR)
		_keypanel_offer off black white grey gray red green blue yellow cyan magenta orange \
			amber purple pink
		;;
	NAME) _keypanel_offer "$(command ls /sys/class/keypanel 2>/dev/null)" ;;
	VALUE) _keypanel_offer "$("${COMP_WORDS[0]}" get 2>/dev/null | cut -d' ' -f1)" ;;
	attach:KIND) _keypanel_offer codisplay cds1 nkk-kit nkk-cl01 ;;
	nkk:*\|*) _keypanel_offer "$(tr "|" " " <<<"${1#*:}")" ;;
	nkk:KIND) _keypanel_offer ff fs ds rocker cl01-switch cl01-display ;;
	*) false ;;
	esac
}

_keypanel() {
	local current=${COMP_WORDS[COMP_CWORD]#=} tool=${COMP_WORDS[0]} words=1
	local commands help option='' word usage place=0

	commands=$("$tool" --help 2>/dev/null | sed -nE 's/^  ([a-z0-9-]+( [a-z-]+)?)  +[a-z].*/\1/p')
	if ((COMP_CWORD == 1)); then
		_keypanel_offer "$(cut -d' ' -f1 <<<"$commands")" --help --version
		return
	fi
	if [[ $'\n'$commands == *$'\n'"${COMP_WORDS[1]} "* ]]; then
		words=2
		if ((COMP_CWORD == 2)); then
			_keypanel_offer "$(awk -v first="${COMP_WORDS[1]}" '$1 == first { print $2 }' \
				<<<"$commands")"
			return
		fi
	fi

	help=$("$tool" help "${COMP_WORDS[@]:1:words}" 2>/dev/null)
	for word in "${COMP_WORDS[@]:words+1:COMP_CWORD-words-1}"; do
		if [[ $word == = ]]; then
			continue
		elif [[ $option ]]; then
			option=
		elif [[ $word != --* ]]; then
			((++place))
		elif [[ $help == *$'\n'"  $word "[!\ ]* ]]; then
			option=$word
		fi
	done

	if [[ $option ]]; then
		_keypanel_value "$option"
	elif [[ $current == -* ]]; then
		_keypanel_offer "$(grep -oE -e '--[a-z0-9-]+' <<<"$help")" --help
	else
		read -ra usage <<<"${help//[][]/}"
		word=${usage[2 + words + place]:-}
		[[ ${COMP_WORDS[1]}:$word != [gs]et:NAME ]] || word=VALUE
		_keypanel_value "$word" || _keypanel_value "${COMP_WORDS[1]}:$word"
	fi
}

complete -o default -F _keypanel keypanel
