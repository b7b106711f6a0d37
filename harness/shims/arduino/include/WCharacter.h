/* Arduino's names for ctype.h. */
#ifndef GAUGERIG_ARDUINO_WCHARACTER_H
#define GAUGERIG_ARDUINO_WCHARACTER_H

#include <ctype.h>

inline bool isAlpha(int character) { return isalpha(character) != 0; }
inline bool isAlphaNumeric(int character) { return isalnum(character) != 0; }
inline bool isAscii(int character) { return isascii(character) != 0; }
inline bool isControl(int character) { return iscntrl(character) != 0; }
inline bool isDigit(int character) { return isdigit(character) != 0; }
inline bool isGraph(int character) { return isgraph(character) != 0; }
inline bool isHexadecimalDigit(int character) { return isxdigit(character) != 0; }
inline bool isLowerCase(int character) { return islower(character) != 0; }
inline bool isPrintable(int character) { return isprint(character) != 0; }
inline bool isPunct(int character) { return ispunct(character) != 0; }
inline bool isSpace(int character) { return isspace(character) != 0; }
inline bool isUpperCase(int character) { return isupper(character) != 0; }
inline bool isWhitespace(int character) { return isblank(character) != 0; }
inline int toAscii(int character) { return toascii(character); }
inline int toLowerCase(int character) { return tolower(character); }
inline int toUpperCase(int character) { return toupper(character); }

#endif
