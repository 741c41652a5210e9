#pragma once

#include <map>
#include <string>

namespace mirrorlab::wire {

/// All that a display says by itself, by key. A study may replace any of it. A word in braces stands for a number.
inline const std::map<std::string, std::string>& DefaultPhrases() {
  static const std::map<std::string, std::string> phrases = {
      {"welcome", "The mirror game"},
      {"connecting", "Connecting to the server…"},
      {"getting_ready", "Getting ready…"},
      {"waiting_for_sensor", "Waiting for the sensor…"},
      {"waiting_for_partner", "Waiting for your partner…"},
      {"wait", "Please wait…"},
      {"paused", "Paused"},
      {"paused_text", "The experimenter will go on soon."},
      {"rest", "Rest"},
      {"rest_left", "The next round is in {seconds} s."},
      {"consent", "Before we begin"},
      {"consent_keys", "Press 1 to agree and take part, or 0 to decline"},
      {"agree", "I agree"},
      {"decline", "I decline"},
      {"declined", "Nothing was recorded. Thank you for your time."},
      {"page", "Page {page} of {pages}"},
      {"next_page", "Press Space for the next page"},
      {"first_page", "Space goes back to the first page"},
      {"move_fingertip", "Move your fingertip left and right to move your disc."},
      {"move_mouse", "Move the mouse left and right to move your disc."},
      {"solo", "On your own"},
      {"solo_text", "Create interesting motion, in your own way."},
      {"joint", "Move together"},
      {"joint_text", "Imitate each other and create interesting motion together. No one leads."},
      {"leader", "You lead"},
      {"leader_text", "Create interesting motion. You will be followed."},
      {"follower", "You follow"},
      {"follower_text", "Follow the leader's disc as closely as you can."},
      {"watch", "Virtual players"},
      {"watch_text", "Watch them improvise together."},
      {"practice", "Practice"},
      {"round", "Round {round} of {rounds}"},
      {"length", "{seconds} seconds"},
      {"press_space", "Press Space when you are ready"},
      {"escape", "Escape stops the session"},
      {"you", "You"},
      {"partner", "Partner"},
      {"computer", "Computer"},
      {"player", "Player {number}"},
      {"the_leader", "Leader"},
      {"hand_lost", "Hand not seen"},
      {"hand_lost_text", "Hold your hand over the sensor."},
      {"pointer_lost", "Pointer not found"},
      {"pointer_lost_text", "Move the mouse over this window."},
      {"left_out", "Connection lost"},
      {"left_out_text", "This round goes on without you."},
      {"question_keys", "Press a key from {lowest} to {highest}"},
      {"well_done", "Well done"},
      {"finished", "Finished"},
      {"stopped", "Stopped"},
      {"saving", "Saving…"},
      {"saved", "Everything is saved. Thank you!"},
      {"saved_here", "Saved on this computer. Waiting for the server…"},
      {"close_anyway", "Escape closes this window. The data is sent at the next start."},
  };
  return phrases;
}

}  // namespace mirrorlab::wire
