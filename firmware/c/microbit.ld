/* The BBC micro:bit v1: an nRF51822, with a Cortex-M0. */
MEMORY {
  FLASH (rx) : ORIGIN = 0, LENGTH = 256K
  RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 16K
}
ENTRY(reset)

SECTIONS {
  .vectors : { KEEP(*(.vectors)) } > FLASH

  /* The library and the runtime routines that it calls stand apart, to be measured. */
  .evenhue : { *.a:*(.text .text.* .rodata .rodata.*) } > FLASH
  .text : { *(.text .text.* .rodata .rodata.*) } > FLASH

  /* The stack comes first in RAM, so that an overflow faults instead of damaging data. */
  .stack (NOLOAD) : { stack_limit = .; . += 8K; stack_top = .; } > RAM
  .data : ALIGN(4) { data_start = .; *(.data .data.*); . = ALIGN(4); data_end = .; } > RAM AT > FLASH
  .bss (NOLOAD) : { bss_start = .; *(.bss .bss.* COMMON); . = ALIGN(4); bss_end = .; } > RAM
  data_image = LOADADDR(.data);

  /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}
