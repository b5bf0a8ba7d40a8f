/** The simulator's three plans. UniBee decides the price; these are for display. */
export const PLANS = [
  { id: 912, name: "Solo", amount: 1900, blurb: "One seat" },
  { id: 913, name: "Team", amount: 4900, blurb: "Ten seats" },
  { id: 914, name: "Business", amount: 9900, blurb: "Fifty seats" },
];
