/*
 * A VISA library for tests. It opens GPIB<port>::<address>::INSTR as the device gpib0,<address> of the VXI-11
 * server on that loopback port, and its calls block as a vendor's do.
 */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define TERM_CHAR_READ 0x3FFF0005
#define COUNT_READ 0x3FFF0006
#define BAD_SESSION ((int32_t)0xBFFF000E)
#define NOT_FOUND ((int32_t)0xBFFF0011)
#define TIMED_OUT ((int32_t)0xBFFF0015)
#define BAD_ATTRIBUTE ((int32_t)0xBFFF001D)
#define ABORTED ((int32_t)0xBFFF0030)
#define IO_ERROR ((int32_t)0xBFFF003E)
#define CONNECTION_LOST ((int32_t)0xBFFF00A6)

enum { CORE = 0x0607AF, ABORT = 0x0607B0, MANAGER = 1, FIND_LIST = 2, FIRST_SESSION = 3, SESSIONS = 8192 };

typedef struct {
  int socket, open;
  uint32_t link, abort_port, write_size, timeout_ms, term_char, term_char_enabled;
} Session;

/* The words of a reply that follow its header, and the bytes of a read. */
typedef struct {
  uint32_t word[4];
  uint8_t *data;
} Results;

static Session sessions[SESSIONS];
static atomic_uint next_session = FIRST_SESSION;

static Session *session_of(uint32_t vi) { return vi < SESSIONS && sessions[vi].open ? &sessions[vi] : NULL; }

static int connect_to(uint32_t port) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (connect(fd, (struct sockaddr *)&address, sizeof address) == 0) return fd;
  close(fd);
  return -1;
}

static int receive(int fd, void *bytes, size_t size) {
  return size == 0 || recv(fd, bytes, size, MSG_WAITALL) == (ssize_t)size;
}

static int32_t call(int fd, uint32_t program, uint32_t procedure, const uint32_t *words, size_t count,
                    const void *bytes, size_t size, Results *results) {
  size_t total = 44 + 4 * count + (size + 3) / 4 * 4, length = 0;
  uint32_t head[11] = {0x80000000u | (uint32_t)(total - 4), 1, 0, 2, program, 1, procedure}, mark = 0;
  uint32_t *message = calloc(total, 1);
  for (size_t i = 0; i < 11 + count; i++) message[i] = htonl(i < 11 ? head[i] : words[i - 11]);
  if (size) memcpy(message + 11 + count, bytes, size);
  int ok = send(fd, message, total, MSG_NOSIGNAL) == (ssize_t)total;
  while (ok && !(mark >> 31) && (ok = receive(fd, &mark, 4))) {
    mark = ntohl(mark);
    size_t part = mark & 0x7FFFFFFF;
    message = realloc(message, length + part);
    ok = receive(fd, (uint8_t *)message + length, part);
    length += part;
  }
  for (size_t i = 0; ok && i < 4 && 28 + 4 * i <= length; i++) results->word[i] = ntohl(message[6 + i]);
  if (ok && results->data) memcpy(results->data, message + 9, results->word[2]);
  free(message);
  if (!ok) return CONNECTION_LOST;
  return results->word[0] == 0 ? 0 : results->word[0] == 15 ? TIMED_OUT : results->word[0] == 23 ? ABORTED : IO_ERROR;
}

static int32_t bus_message(uint32_t vi, uint32_t procedure, Results *results) {
  Session *s = session_of(vi);
  if (!s) return BAD_SESSION;
  return call(s->socket, CORE, procedure, (uint32_t[]){s->link, 0, 0, s->timeout_ms}, 4, NULL, 0, results);
}

int32_t viOpenDefaultRM(uint32_t *manager) {
  *manager = MANAGER;
  return 0;
}

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t timeout, uint32_t *vi) {
  unsigned port, address;
  char device[32];
  Results results = {0};
  if (manager != MANAGER) return BAD_SESSION;
  if (sscanf(name, "GPIB%u::%u", &port, &address) != 2 || port == 0 || next_session >= SESSIONS) return NOT_FOUND;
  int fd = connect_to(port);
  if (fd < 0) return NOT_FOUND;
  uint32_t size = sprintf(device, "gpib0,%u", address);
  if (call(fd, CORE, 10, (uint32_t[]){0, mode, timeout, size}, 4, device, size, &results) < 0) {
    close(fd);
    return NOT_FOUND;
  }
  *vi = next_session++;
  sessions[*vi] = (Session){fd, 1, results.word[1], results.word[2], results.word[3], 2000, '\n', 0};
  return 0;
}

int32_t viClose(uint32_t object) {
  Session *s = session_of(object);
  if (!s) return object == MANAGER || object == FIND_LIST ? 0 : BAD_SESSION;
  s->open = 0;
  return close(s->socket);
}

int32_t viSetAttribute(uint32_t vi, uint32_t attribute, uintptr_t value) {
  Session *s = session_of(vi);
  if (!s) return BAD_SESSION;
  if (attribute == 0x3FFF001A) s->timeout_ms = value;
  else if (attribute == 0x3FFF0018) s->term_char = value;
  else if (attribute == 0x3FFF0038) s->term_char_enabled = value;
  else return BAD_ATTRIBUTE;
  return 0;
}

int32_t viWrite(uint32_t vi, const uint8_t *bytes, uint32_t count, uint32_t *written) {
  Session *s = session_of(vi);
  if (!s) return BAD_SESSION;
  for (*written = 0; *written < count;) {
    uint32_t left = count - *written, size = left < s->write_size ? left : s->write_size;
    uint32_t words[] = {s->link, s->timeout_ms, 0, size == left ? 8 : 0, size};
    int32_t status = call(s->socket, CORE, 11, words, 5, bytes + *written, size, &(Results){0});
    if (status < 0) return status;
    *written += size;
  }
  return 0;
}

int32_t viRead(uint32_t vi, uint8_t *buffer, uint32_t count, uint32_t *read) {
  Session *s = session_of(vi);
  if (!s) return BAD_SESSION;
  Results results = {.data = buffer};
  uint32_t words[] = {s->link, count, s->timeout_ms, 0, s->term_char_enabled ? 128 : 0, s->term_char};
  int32_t status = call(s->socket, CORE, 12, words, 6, NULL, 0, &results);
  *read = results.word[2];
  return status < 0 || results.word[1] & 4 ? status : results.word[1] & 2 ? TERM_CHAR_READ : COUNT_READ;
}

int32_t viReadSTB(uint32_t vi, uint16_t *status_byte) {
  Results results = {0};
  int32_t status = bus_message(vi, 13, &results);
  *status_byte = results.word[1];
  return status;
}

int32_t viClear(uint32_t vi) { return bus_message(vi, 15, &(Results){0}); }

int32_t viGpibControlREN(uint32_t vi, uint16_t mode) { return bus_message(vi, mode == 6 ? 17 : 16, &(Results){0}); }

int32_t viTerminate(uint32_t vi, uint16_t degree, uint32_t job) {
  Session *s = session_of(vi);
  if (!s || degree || job) return BAD_SESSION;
  int fd = connect_to(s->abort_port);
  if (fd < 0) return CONNECTION_LOST;
  int32_t status = call(fd, ABORT, 1, &s->link, 1, NULL, 0, &(Results){0});
  close(fd);
  return status;
}

/* Two GPIB instruments, and one on the network that only a search of the network finds. */
int32_t viFindRsrc(uint32_t manager, const char *pattern, uint32_t *list, uint32_t *count, char *name) {
  int network = pattern[0] == '?' || strncmp(pattern, "TCPIP", 5) == 0;
  if (manager != MANAGER || !(network || strncmp(pattern, "GPIB", 4) == 0)) return NOT_FOUND;
  *list = FIND_LIST;
  *count = network ? 1 : 2;
  strcpy(name, network ? "TCPIP0::localhost::inst0::INSTR" : "GPIB0::16::INSTR");
  return 0;
}

int32_t viFindNext(uint32_t list, char *name) {
  strcpy(name, "GPIB0::9::INSTR");
  return list == FIND_LIST ? 0 : BAD_SESSION;
}

int32_t viStatusDesc(uint32_t object, int32_t status, char *text) {
  (void)object;
  strcpy(text, status == NOT_FOUND ? "The resource is not present." : "The stub's call failed.");
  return 0;
}
