int main(void) {
  fi_make_room(0, 0);
  fi_trampoline({{ entry }});
}
