/* The engines that R holds. R's garbage collector sees only a small pointer for each, so left to
 * itself it would let gigabytes of dropped engines pile up before it ran. */
#ifndef FARRIS_R_ENGINES_H_
#define FARRIS_R_ENGINES_H_

#include <farris.h>

void KeepEngine(farris_engine* engine);
/* Frees it. `engine` may be NULL. */
void DropEngine(farris_engine* engine);
/* Runs the garbage collector if the engines' memory has doubled since this last ran it. */
void CollectEnginesIfDue(void);

#endif /* FARRIS_R_ENGINES_H_ */
