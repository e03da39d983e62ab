// The probe's commands. Each takes its arguments, and ends the program if a check fails.
#ifndef KALM_TEST_COMMANDS_H
#define KALM_TEST_COMMANDS_H

void make_busy(char** words);
void make_speech(char** words);
void make_table(char** words);
void make_whine(char** words);
void make_roll_call(char** words);
void make_every_format(char** words);
void make_tagged(char** words);
void make_channel(char** words);
void make_mix(char** words);
void make_live(char** words);
void print_info(char** words);
void print_metadata(char** words);
void print_level(char** words);
void print_onsets(char** words);
void print_loudest_channels(char** words);
void print_samples(char** words);
void check_same(char** words);
void run_for_memory(char** words);
void run_on_terminal(char** words);

#endif
