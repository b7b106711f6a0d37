-- How much input is taken. docs/reference/limits.md gives these to users.
return {
  FILE_BYTES = 64 << 20,
  FIRMWARE_BYTES = 1 << 30,
  RIG_FILE_BYTES = 1 << 20,
  LINE_BYTES = 1 << 20,
  MESSAGE_BYTES = 1500, -- that repeats input
  TRANSFER_BYTES = 65535,
  WORD_BYTES = 100, -- of a number, a duration or a part's name
}
