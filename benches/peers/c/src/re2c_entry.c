static inline int yylex(uint64_t *value, Input *input) {
    /* A local copy, which the compiler can keep in a register. */
    const unsigned char *cursor = input->cursor;
    int token = next_token(&cursor, input->end);
    input->cursor = cursor;
    return token;
}

int ENTRY(const unsigned char *text, size_t length, uint64_t *result) {
    Input input = {text, text + length};
    return yyparse(&input, result);
}
