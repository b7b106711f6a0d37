/* umockdev_peer PROGRAM: runs it with a /dev/i2c-1 whose I2C_RDWR handler answers from floor.c. */
#include <gaugerig/port.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <umockdev.h>

static UMockdevIoctlData *follow(UMockdevIoctlData *data, size_t offset, size_t size) {
    return umockdev_ioctl_data_resolve(data, offset, size, NULL);
}

static UMockdevIoctlData *buffer_of(UMockdevIoctlData *messages, size_t index) {
    return follow(messages, index * sizeof(struct i2c_msg) + offsetof(struct i2c_msg, buf),
                  ((struct i2c_msg *)messages->data)[index].len);
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client) {
    (void)handler;
    if (umockdev_ioctl_client_get_request(client) != I2C_RDWR) return FALSE;
    UMockdevIoctlData *list = follow(umockdev_ioctl_client_get_arg(client), 0, sizeof(struct i2c_rdwr_ioctl_data));
    const size_t count = ((struct i2c_rdwr_ioctl_data *)list->data)->nmsgs;
    UMockdevIoctlData *messages =
        follow(list, offsetof(struct i2c_rdwr_ioctl_data, msgs), count * sizeof(struct i2c_msg));
    if (count == 2) {
        UMockdevIoctlData *command = buffer_of(messages, 0);
        UMockdevIoctlData *reply = buffer_of(messages, 1);
        gr_i2c_transfer((uint8_t)((struct i2c_msg *)messages->data)->addr, command->data, (size_t)command->data_len,
                        reply->data, (size_t)reply->data_len);
        umockdev_ioctl_data_unref(command);
        umockdev_ioctl_data_unref(reply);
    }
    umockdev_ioctl_data_unref(messages);
    umockdev_ioctl_data_unref(list);
    umockdev_ioctl_client_complete(client, (glong)count, 0);
    return TRUE;
}

int main(int count, char **words) {
    g_autoptr(UMockdevTestbed) testbed = umockdev_testbed_new();
    g_autoptr(UMockdevIoctlBase) handler = umockdev_ioctl_base_new();
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LD_PRELOAD", "libumockdev-preload.so.0", TRUE);
    GError *error = NULL;
    int status = 0;
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), NULL);
    if (count < 2) return 2;
    if (umockdev_testbed_add_from_string(
            testbed, "P: /devices/i2c-1\nN: i2c-1\nE: SUBSYSTEM=i2c-dev\nE: DEVNAME=/dev/i2c-1\n", &error) &&
        umockdev_testbed_attach_ioctl(testbed, "/dev/i2c-1", handler, &error))
        g_spawn_sync(NULL, words + 1, environment, G_SPAWN_DEFAULT, NULL, NULL, NULL, NULL, &status, &error);
    if (error) g_printerr("umockdev_peer: %s\n", error->message);
    return error || status;
}
