/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The control socket. It keeps packets apart, and a packet is a letter, then
 * perhaps a name, then perhaps a NUL and a text.
 */
#ifndef KEYPANEL_SERVICE_SOCKET_H
#define KEYPANEL_SERVICE_SOCKET_H

#include "service/machine.h"

#define MAX_CLIENTS		64
#define MAX_PACKET_BYTES	2048

enum packet_kind {
	PACKET_SET = 's',	/* name and text; DONE or REFUSED follows */
	PACKET_GET = 'g',	/* a name, or none for all; VALUEs and DONE follow, or REFUSED */
	PACKET_FOLLOW = 'f',	/* the same, and more VALUEs after DONE */
	PACKET_VALUE = 'v',	/* a name, and a text unless it is unknown */
	PACKET_DONE = 'd',
	PACKET_REFUSED = 'r',	/* the reason, as the text */
};

struct packet {
	enum packet_kind kind;
	const char *name;
	const char *text;	/* or NULL */
	char bytes[MAX_PACKET_BYTES + 1];
};

/* socket.c */

/* Makes sense of @size of the packet's bytes. False if they have none. */
bool packet_parse(struct packet *packet, size_t size);
/* These return 0 or an errno. The end of the connection is EPIPE. */
int packet_send(int fd, enum packet_kind kind, const char *name, const char *text);
int packet_receive(int fd, struct packet *packet);

/* Listens where socket_connect() will look. No other service can while *@lock is open. */
enum status socket_listen(int *fd, int *lock, char **path);
enum status socket_connect(int *fd);

/* server.c */

struct server;

enum status server_open(struct server **opened);
/* Before its first request, and after each reload. */
void server_use(struct server *server, const struct config *config, struct machine *machine);
void server_changed(struct server *server, const struct value *value);
void server_close(struct server *server);

#endif
