/* Reads text and numbers from anything that can read a byte. */
#ifndef GAUGERIG_ARDUINO_STREAM_H
#define GAUGERIG_ARDUINO_STREAM_H

#include "Print.h"

enum LookaheadMode { SKIP_ALL, SKIP_NONE, SKIP_WHITESPACE };

class Stream : public Print {
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long timeout_ms) { _timeout = timeout_ms; }
    unsigned long getTimeout() { return _timeout; }

    size_t readBytes(char *buffer, size_t size) { return read_until(-1, buffer, size); }
    size_t readBytes(uint8_t *buffer, size_t size) { return read_until(-1, buffer, size); }
    size_t readBytesUntil(char last, char *buffer, size_t size) { return read_until(last, buffer, size); }
    size_t readBytesUntil(char last, uint8_t *buffer, size_t size) { return read_until(last, buffer, size); }
    String readString() { return readStringUntil('\xFF'); } /* a negative char equals no byte */
    String readStringUntil(char last);

    bool find(char target) { return find(String(target).c_str()); }
    bool find(const char *target) { return findUntil(target, ""); }
    bool findUntil(const char *target, const char *last);
    long parseInt(LookaheadMode mode = SKIP_ALL, char ignored = 1) { return parse(mode, ignored, nullptr); }
    float parseFloat(LookaheadMode mode = SKIP_ALL, char ignored = 1);

  protected:
    int timedRead() { return wait_for(&Stream::read); }
    int timedPeek() { return wait_for(&Stream::peek); }

    unsigned long _timeout = 1000;

  private:
    int wait_for(int (Stream::*attempt)());
    size_t read_until(int last, void *buffer, size_t size);
    bool skip_to_number(LookaheadMode mode, bool allows_point);
    long parse(LookaheadMode mode, char ignored, float *scale);
};

#endif
