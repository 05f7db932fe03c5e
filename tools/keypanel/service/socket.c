// SPDX-License-Identifier: GPL-2.0
/* Where the control socket is, who may use it, and its packets. */

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "service/socket.h"

#define SYSTEM_SOCKET	"/run/keypanel/control"
#define VARIABLE	"KEYPANEL_SOCKET"
#define GROUP		"keypanel"

bool packet_parse(struct packet *packet, size_t size)
{
	const char *end = packet->bytes + size;

	if (!size || size > MAX_PACKET_BYTES)
		return false;

	packet->bytes[size] = '\0';
	packet->kind = (uint8_t)packet->bytes[0];
	packet->name = packet->bytes + 1;
	packet->text = packet->name + strlen(packet->name) + 1;
	if (packet->text > end)
		packet->text = NULL;

	return !packet->text || packet->text + strlen(packet->text) == end;
}

int packet_send(int fd, enum packet_kind kind, const char *name, const char *text)
{
	char letter = kind;
	struct iovec parts[] = {
		{ &letter, 1 },
		{ (char *)name, strlen(name) + !!text },
		{ (char *)text, text ? strlen(text) : 0 },
	};
	struct msghdr header = { .msg_iov = parts, .msg_iovlen = COUNT(parts) };

	if (1 + parts[1].iov_len + parts[2].iov_len > MAX_PACKET_BYTES)
		return EMSGSIZE;

	return TEMP_FAILURE_RETRY(sendmsg(fd, &header, MSG_NOSIGNAL)) < 0 ? errno : 0;
}

int packet_receive(int fd, struct packet *packet)
{
	ssize_t size = TEMP_FAILURE_RETRY(recv(fd, packet->bytes, sizeof(packet->bytes), 0));

	if (size <= 0)
		return size ? errno : EPIPE;

	return packet_parse(packet, size) ? 0 : EBADMSG;
}

/* For a service that a user runs by hand. After su or in cron, there is no XDG_RUNTIME_DIR. */
static char *user_folder(void)
{
	char *folder = g_strdup_printf("/run/user/%u", geteuid());
	const char *given = getenv("XDG_RUNTIME_DIR");
	char *path;

	if (given && !access(given, W_OK))
		path = g_build_filename(given, "keypanel", NULL);
	else if (!access(folder, W_OK))
		path = g_build_filename(folder, "keypanel", NULL);
	else
		path = g_strdup_printf("/tmp/keypanel-%u", geteuid());
	g_free(folder);

	return path;
}

/* In /tmp, another user could have made it first. */
static bool is_private(const char *folder)
{
	struct stat info;

	return !lstat(folder, &info) && S_ISDIR(info.st_mode) && info.st_uid == geteuid() &&
	       !(info.st_mode & 077);
}

static enum status choose_path(char **path)
{
	enum status status = STATUS_OK;
	char *folder;

	*path = getenv(VARIABLE) ? g_canonicalize_filename(getenv(VARIABLE), NULL) : NULL;
	if (*path)
		return STATUS_OK;

	if (!geteuid()) {
		*path = g_strdup(SYSTEM_SOCKET);
		folder = g_path_get_dirname(*path);
		if (!mkdir(folder, 0755))
			chmod(folder, 0755);
	} else {
		folder = user_folder();
		*path = g_build_filename(folder, "control", NULL);
		if (mkdir(folder, 0700) && !is_private(folder))
			status = fail(STATUS_DENIED, "%s is not a folder of yours alone", folder);
	}
	g_free(folder);

	return status;
}

static int open_socket(const char *path, int flags, struct sockaddr_un *address)
{
	*address = (struct sockaddr_un) { .sun_family = AF_UNIX };
	errno = ENAMETOOLONG;
	if (g_strlcpy(address->sun_path, path, sizeof(address->sun_path)) >=
	    sizeof(address->sun_path))
		return -1;

	return socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | flags, 0);
}

/* Returns 0 or an errno. Nobody can connect before listen(). */
static int bind_for_group(const char *path, int *fd)
{
	const struct group *group = getgrnam(GROUP);
	struct sockaddr_un address;
	struct stat info;
	bool shared;

	*fd = open_socket(path, SOCK_NONBLOCK, &address);
	if (*fd < 0)
		return errno;
	if (!lstat(path, &info) && S_ISSOCK(info.st_mode))
		unlink(path);
	if (bind(*fd, (struct sockaddr *)&address, sizeof(address)))
		return errno;

	shared = group && !lchown(path, -1, group->gr_gid);

	return chmod(path, shared ? 0660 : 0600) || listen(*fd, MAX_CLIENTS) ? errno : 0;
}

enum status socket_listen(int *fd, int *lock, char **path)
{
	enum status status = choose_path(path);
	char *lock_path;
	int error;

	*fd = -1;
	*lock = -1;
	if (status)
		return status;

	lock_path = g_strconcat(*path, ".lock", NULL);
	*lock = open(lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	error = *lock < 0 || flock(*lock, LOCK_EX | LOCK_NB) ? errno : bind_for_group(*path, fd);
	g_free(lock_path);
	if (error == EWOULDBLOCK)
		return fail(STATUS_FAILED, "a panel is running already, at %s", *path);
	if (error)
		return fail(error == EACCES ? STATUS_DENIED : STATUS_FAILED,
			    "cannot listen at %s: %s", *path, strerror(error));

	/* For the commands that it runs. */
	setenv(VARIABLE, *path, true);

	return STATUS_OK;
}

static int connect_to(const char *path, int *fd)
{
	struct sockaddr_un address;
	int error;

	*fd = open_socket(path, 0, &address);
	if (*fd >= 0 && !connect(*fd, (struct sockaddr *)&address, sizeof(address)))
		return 0;

	error = errno;
	if (*fd >= 0)
		close(*fd);

	return error;
}

enum status socket_connect(int *fd)
{
	char *folder = user_folder(), *own = g_build_filename(folder, "control", NULL);
	const char *path = getenv(VARIABLE) ?: SYSTEM_SOCKET;
	int error = 0;

	if (getenv(VARIABLE) || !is_private(folder) || connect_to(own, fd))
		error = connect_to(path, fd);
	g_free(own);
	g_free(folder);

	if (error == EACCES)
		return fail(STATUS_DENIED, "%s: permission denied; be root, or in the group " GROUP,
			    path);
	if (error == ENOENT || error == ECONNREFUSED)
		return fail(STATUS_NO_DEVICE, "no panel is running; see \"keypanel run --help\"");

	return error ? fail(STATUS_FAILED, "%s: %s", path, strerror(error)) : STATUS_OK;
}
